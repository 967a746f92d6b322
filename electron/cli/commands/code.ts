import { dirname, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { offsetAt } from '../../../shared/code/positions';
import { HaftError } from '../../../shared/errors';
import { count } from '../../../shared/format';
import { splitLines } from '../../../shared/hxml';
import { namedBuildFile } from '../../engine/operations/builds';
import { codeTarget, Display, readSource, SymbolIndex, writeTags } from '../../engine/operations/code';
import { CompilationServer } from '../../engine/operations/server';
import { decodeText } from '../../engine/system/text';
import type { Invocation } from '../invocation';
import { logBesideJson, print, printable, printJson } from '../output/terminal';
import type { CommandGroup } from './define';
import { action, ignoreScriptsOption, jsonOption } from './define';

interface CodeFlags {
  file?: string;
  target?: string;
  json?: boolean;
  stdin?: boolean;
}

function targetFor({ context, cwd, project, job }: Invocation, flags: CodeFlags, source?: string) {
  const folder = source ? dirname(source) : cwd;
  const buildFile = flags.file ? namedBuildFile(context, project().folder, flags.file, cwd) : undefined;
  return codeTarget(
    context,
    { scope: project(), folder, source, buildFile, target: flags.target, mayRun: true },
    { ...job, log: logBesideJson },
  );
}

async function complete(invocation: Invocation, place: string, flags: CodeFlags): Promise<void> {
  const { context, cwd, job } = invocation;
  const [, name, line, column] = /^(.+\.hx):([1-9]\d*):([1-9]\d*)$/.exec(place) ?? [];
  if (!name)
    throw new HaftError(
      'bad-place',
      `${place} is not a place in a Haxe file.`,
      'Write it as src/Main.hx:12:8, from 1.',
    );
  const file = resolve(cwd, name);
  const text = flags.stdin
    ? splitLines(decodeText(await buffer(process.stdin))).join('\n')
    : readSource(file, true).text;
  const onLine = text.split('\n')[Number(line) - 1];
  if (onLine === undefined || Number(column) > [...onLine].length + 1) {
    const message = `${file} has no ${onLine === undefined ? `line ${line}` : `column ${column} on line ${line}`}.`;
    throw new HaftError('bad-place', message, 'Count lines and code points from 1.');
  }
  const { scope, section } = await targetFor(invocation, flags, file);
  const server = new CompilationServer(context);
  const arrows = context.settings.read().arrowSignatures;
  const display = new Display({ server, scope, section, file, text, arrows, signal: job.signal });
  const offset = offsetAt(text, Number(line), Number(column));
  const typed = /\w*$/.exec(text.slice(Math.max(0, offset - 200), offset))?.[0] ?? '';
  const offered = await display.complete(offset - typed.length).finally(() => server.stop());
  const items = offered.filter((item) => item.name.toLowerCase().startsWith(typed.toLowerCase()));
  if (flags.json) printJson(items);
  else for (const item of items) print(printable([item.name, item.kind, item.detail].join('\t')));
}

async function classPaths(invocation: Invocation, flags: CodeFlags): Promise<void> {
  const target = await targetFor(invocation, flags);
  if (flags.json) printJson(target.classPaths);
  else for (const { path } of target.classPaths) print(path);
}

async function tags(invocation: Invocation, flags: CodeFlags): Promise<void> {
  const target = await targetFor(invocation, flags);
  const written = await writeTags(new SymbolIndex(), target.scope.folder, target.classPaths, invocation.context.host);
  invocation.job.log('success', `Wrote ${count(written.count, 'tag')} to ${written.file}`);
}

export const declare: CommandGroup = (program, host) => {
  const forTarget = (name: string, description: string) =>
    program
      .command(name)
      .description(description)
      .option('-f, --file <file>', 'the build file; by default the one that `haft mode` shows')
      .option('-t, --target <target>', 'its target; by default the active one')
      // These run no script, but still accept the flag.
      .addOption(ignoreScriptsOption().hideHelp());

  forTarget('complete', 'print the completions at a place in a Haxe file')
    .argument('<place>', 'FILE:LINE:COLUMN, from 1, in code points')
    .option('--stdin', "read the file's unsaved text from stdin")
    .addOption(jsonOption())
    .action(action(host, complete));

  forTarget('classpaths', 'print the class paths, in the order that the compiler searches them')
    .addOption(jsonOption())
    .action(action(host, classPaths));

  forTarget('tags', 'write a ctags file named `tags` for all the class paths').action(action(host, tags));
};
