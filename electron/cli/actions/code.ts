import { dirname, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { offsetAt } from '../../../shared/code/positions';
import { HaftError } from '../../../shared/errors';
import { count } from '../../../shared/format';
import { splitLines } from '../../../shared/hxml';
import { namedBuildFile } from '../../engine/build/choice/modes';
import { downloadForBuild } from '../../engine/build/needs';
import { activeSection, allClassPaths } from '../../engine/code/active-target';
import { Display } from '../../engine/code/display';
import { readSource } from '../../engine/code/source-files';
import { SymbolIndex } from '../../engine/code/symbol-index';
import { writeTags } from '../../engine/code/tags';
import { CompilationServer } from '../../engine/server/server';
import { decodeText } from '../../engine/system/text';
import type { Invocation } from '../invocation';
import { print, printable, printJson, remark } from '../output/terminal';

export interface CodeFlags {
  file?: string;
  target?: string;
  json?: boolean;
  stdin?: boolean;
}

async function targetOf({ context, cwd, project, job }: Invocation, flags: CodeFlags, folder = cwd) {
  const buildFile = flags.file ? namedBuildFile(flags.file, cwd) : undefined;
  const choice = { folder, buildFile, target: flags.target, signal: job.signal };
  const quiet = { ...job, log: (_: unknown, lines: string | readonly string[]) => remark([lines].flat().join('\n')) };
  const scope = await downloadForBuild(context, project(), undefined, quiet, 'question');
  const section = await activeSection(context, scope, { ...choice, mayRun: true });
  return { scope, section, classPaths: allClassPaths(context.host, scope, section) };
}

export async function complete(invocation: Invocation, place: string, flags: CodeFlags): Promise<void> {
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
  const { scope, section } = await targetOf(invocation, flags, dirname(file));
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

export async function classPaths(invocation: Invocation, flags: CodeFlags): Promise<void> {
  const target = await targetOf(invocation, flags);
  if (flags.json) printJson(target.classPaths);
  else for (const { path } of target.classPaths) print(path);
}

export async function tags(invocation: Invocation, flags: CodeFlags): Promise<void> {
  const target = await targetOf(invocation, flags);
  const written = await writeTags(new SymbolIndex(), target.scope.folder, target.classPaths, invocation.context.host);
  invocation.job.log('success', `Wrote ${count(written.count, 'tag')} to ${written.file}`);
}
