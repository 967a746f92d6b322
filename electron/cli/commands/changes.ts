import { resolve } from 'node:path';
import type { Command } from 'commander';
import { Option } from 'commander';
import { clashAdvice } from '../../../shared/changes/words';
import { commandLine } from '../../../shared/command-line';
import type { Plan } from '../../../shared/contract/libraries';
import { HaftError } from '../../../shared/errors';
import { count, listWords } from '../../../shared/format';
import type { LogLine } from '../../../shared/log';
import type { PinChange } from '../../../shared/pins/changes';
import { hasTwoVersions } from '../../../shared/pins/changes';
import { lockProject, rootToImport, scopeForChange } from '../../engine/operations/changes';
import { isArchivePath, isManifest, listUpdates } from '../../engine/operations/libraries';
import { builderFor, selectionsOf } from '../build-orders';
import { lendTokens, pathFromProject, runChange } from '../changes';
import type { Invocation } from '../invocation';
import { printPatchClashes, releaseNoteLines } from '../output/changes';
import { printOutcome } from '../output/outcome';
import { logBesideJson, print, printable, printFailure, printJson, remark } from '../output/terminal';
import type { CommandGroup } from './define';
import { action, allOption, ignoreScriptsOption, jsonOption } from './define';
import { markClashesOption } from './options';

interface Flags {
  dryRun?: boolean;
  json?: boolean;
  flat?: boolean;
  before?: string;
  haxelibUrl?: string;
  replace?: string[];
  replaceAll?: boolean;
  markClashes?: boolean;
  prune?: boolean;
  ghCredentials?: string;
  glPrivateToken?: string;
}

function resolving(invocation: Invocation, flags: Flags, sources?: string[]) {
  lendTokens(invocation, flags, sources);
  return {
    before: flags.before,
    flat: flags.flat,
    marksClashes: flags.markClashes,
    registry: flags.haxelibUrl,
    replace: flags.replaceAll ? ['*'] : flags.replace,
  };
}

/** `a b as c` is the library a, and the library b under the name c. */
function parseLibraries(words: readonly string[]): { source: string; as?: string }[] {
  const libraries: { source: string; as?: string }[] = [];
  const rest = [...words];
  for (let source = rest.shift(); source !== undefined; source = rest.shift()) {
    const [keyword, as] = rest[0] === 'as' ? rest.splice(0, 2) : [];
    if (keyword && !as) throw new HaftError('usage', '`as` needs a name after it.', 'Write `haft add SOURCE as NAME`.');
    const previous = libraries.at(-1);
    // As in `haxelib install NAME VERSION`. No library's name looks like a version.
    if (previous && !previous.source.includes('#') && /^\d+\.\d+\.\d+/.test(source))
      Object.assign(previous, { source: `${previous.source}#${source}`, as });
    else libraries.push({ source, as });
  }
  return libraries;
}

async function add(invocation: Invocation, words: string[], flags: Flags & { to?: string }) {
  if (words[0] === 'haxe')
    throw new HaftError(
      'usage',
      'haxe is the compiler, not a library.',
      `Run ${commandLine('haft use', words[1] ?? 'VERSION')}.`,
    );
  const libraries = parseLibraries(words).map(({ source, as }) => ({
    source: isArchivePath(source) ? resolve(invocation.cwd, source) : source,
    as,
  }));
  const file = flags.to && resolve(invocation.cwd, flags.to);
  await runChange(
    invocation,
    {
      kind: 'add',
      libraries,
      ...(file && isManifest(file) ? { manifest: file } : { buildFile: file }),
      ...resolving(
        invocation,
        flags,
        libraries.flatMap(({ source }) => (isArchivePath(source) ? [] : source)),
      ),
    },
    flags,
  );
}

/** The compiler's output of a dozen builds would bury the result, which has each first error. */
function logSteps(kind: LogLine['kind'], lines: string | readonly string[]): void {
  if (kind !== 'out' && kind !== 'err') for (const line of [lines].flat()) remark(printable(line));
}

function movedVersions({ name, from, to }: PinChange) {
  const [current = '', newest = ''] = [from, to].map((side) => side?.origin?.commit?.slice(0, 7) ?? side?.version);
  return { name, current, newest };
}

function offerPrune({ orphans }: Plan, flags: Flags): void {
  if (orphans.length === 0 || flags.prune) return;
  remark(
    `Nothing else needs ${listWords(orphans)}. ${flags.dryRun ? 'Add `--prune`' : `Run ${commandLine('haft remove', ...orphans)}`} to drop that too.`,
  );
}

async function update(
  invocation: Invocation,
  words: string[],
  flags: Flags & { try?: boolean; file?: string; target?: string; all?: boolean; config?: string },
) {
  // No library's name looks like a version, so `update NAME 1.2.0` can mean `update NAME#1.2.0`.
  const names = words.length === 2 && /^v?\d+\.\d+/.test(words[1] ?? '') ? [words.join('#')] : words;
  const request = { kind: 'update' as const, names, withOrphans: flags.prune, ...resolving(invocation, flags) };
  if (!flags.try && (flags.file ?? flags.target ?? flags.all ?? flags.config))
    throw new HaftError(
      'usage',
      '--file, --config, --all and --target choose the build for --try.',
      'Add `--try`, or leave them out.',
    );
  const build = flags.try ? await selectionsOf(invocation, flags.file, flags) : undefined;
  const trial = build && { requests: build, builder: builderFor(invocation, { log: logSteps }) };
  const plan = await runChange(invocation, request, { ...flags, trial });
  const { patchClashes = [] } = plan;
  if (!flags.json) printPatchClashes(patchClashes);
  const moves = [
    ...(flags.dryRun ? plan.changes.filter(hasTwoVersions).map(movedVersions) : []),
    ...(plan.trial?.rejected ?? []),
  ];
  for (const { name, current, newest } of flags.json ? [] : moves)
    remark(printable(`${commandLine('haft changes', name, current, newest)} shows its changelog.`));
  offerPrune(plan, flags);
  for (const name of new Set(patchClashes.map((clash) => clash.name))) {
    const failure = {
      code: 'patch-clash',
      message: `${name} was not updated, and its patch is as it was.`,
      hint: clashAdvice(name),
    };
    printFailure(failure, names.length > 0 ? 'error' : 'warning');
  }
  return names.length > 0 && patchClashes.length > 0 ? 1 : 0;
}

async function revive(invocation: Invocation, named: string | undefined, flags: Flags & { target?: string }) {
  const { context, cwd } = invocation;
  const request = { kind: 'revive' } as const;
  const folder = rootToImport(context.host, cwd);
  const inFolder = { ...invocation, project: () => scopeForChange(context, folder, request) };
  const build = await selectionsOf(inFolder, named, flags);
  const trial = { requests: build, builder: builderFor(inFolder, { log: logSteps }) };
  const { revival } = await runChange(invocation, request, { ...flags, folder, trial });
  if (revival?.failure) throw HaftError.from(revival.failure);
}

async function remove(invocation: Invocation, names: string[], flags: Flags & { lines?: boolean }) {
  const plan = await runChange(
    invocation,
    { kind: 'remove', names, withOrphans: flags.prune, withLines: flags.lines },
    flags,
  );
  offerPrune(plan, flags);
}

async function link(invocation: Invocation, first: string, second: string | undefined, flags: Flags) {
  const path = pathFromProject(invocation.project().folder, invocation.cwd, second ?? first);
  await runChange(
    invocation,
    { kind: 'link', name: second === undefined ? undefined : first, path, ...resolving(invocation, flags) },
    flags,
  );
}

async function listOutdated({ context, project, job }: Invocation, { json }: Flags): Promise<number> {
  const results = await listUpdates(context, project(), job);
  const outdated = results.filter(({ newest }) => newest);
  const problems = results.flatMap(({ name, problem }) =>
    problem ? { ...problem, message: `Could not check ${name}: ${problem.message}` } : [],
  );
  if (json) printJson(results.filter(({ newest, problem }) => newest || problem));
  else if (outdated.length === 0 && problems.length === 0) remark('Every library is up to date.');
  for (const { name, current, newest, hold, releaseNotes, compareUrl } of json ? [] : outdated) {
    const held =
      hold &&
      `${hold.allowed ? `→ ${hold.allowed} ` : ''}(held to ${hold.range} by ${hold.by}; the newest is ${newest})`;
    print(
      [
        printable(`${name} ${current} ${held ?? `→ ${newest}`}`),
        ...releaseNoteLines(releaseNotes),
        ...(compareUrl ? [`    ${compareUrl}`] : []),
      ].join('\n'),
    );
  }
  if (outdated.length > 0 && !json) remark('`haft changes NAME` shows the changelog and the source of an update.');
  for (const problem of problems) printFailure(problem);
  return problems.length > 0 ? 1 : 0;
}

async function lock({ context, project, job }: Invocation, { json, trustCache }: Flags & { trustCache?: boolean }) {
  const outcome = await lockProject(
    context,
    { scope: project(), trustCache },
    json ? { ...job, log: logBesideJson } : job,
  );
  const { file, isChanged, libraries } = outcome;
  const written = `Wrote ${file}, with ${count(libraries, 'library', 'libraries')}. Commit it.`;
  return printOutcome(outcome, json, isChanged ? written : `${file} is up to date.`);
}

const beforeOption = () =>
  new Option('--before <day>', 'take the newest that existed on that day, given as YYYY-MM-DD');

const planning = (command: Command) =>
  command.option('--dry-run', 'print the plan and change nothing').addOption(jsonOption());

const fetching = (command: Command) =>
  planning(command)
    .option('--flat', 'leave dependencies out')
    .option(
      '--replace <name>',
      'settle a clash against the existing pin; NAME or NAME#VERSION, repeatable',
      (name, all: string[] = []) => [...all, name],
    )
    .option('--replace-all', 'settle every clash against the existing pin')
    .addOption(markClashesOption())
    .option('--haxelib-url <url>', 'the haxelib server for this library and its dependencies')
    .option('--gh-credentials <user:token>', 'for private GitHub repositories')
    .option('--gl-private-token <token>', 'for private GitLab projects')
    .addOption(ignoreScriptsOption());

export const declare: CommandGroup = (program, host) => {
  const command = (usage: string, description: string) => program.command(usage).description(description);

  fetching(
    command(
      'add <sources...>',
      'pin libraries: NAME[#VERSION], gh:OWNER/REPO[#REF], gitlab:…, git:URL, or the address or path of an archive, each with an optional `as NAME[#VERSION]`',
    ),
  )
    .summary('pin libraries and their dependencies')
    .alias('install')
    .addOption(beforeOption())
    .option('--to <file>', 'also add the -lib lines to this hxml file, or declare them in this haxelib.json')
    .action(action(host, add));
  planning(command('remove <names...>', 'remove pins'))
    .option('--lines', 'also take their -lib lines out of the hxml files')
    .option('--prune', 'also remove the dependencies that nothing else needs')
    .action(action(host, remove));
  fetching(command('update [names...]', 'move libraries to their newest version, or to NAME#VERSION'))
    .addOption(beforeOption().conflicts('try'))
    .option('--prune', 'also remove the libraries that nothing needs any more')
    .addOption(
      new Option('--try', 'keep only the updates with which the project still builds').conflicts('markClashes'),
    )
    .option('--file <file>', 'with --try: the build file, if not the usual one')
    .option('--config <name>', 'with --try: build this configuration')
    .addOption(allOption())
    .option('--target <target>', 'with --try: build only this target')
    .action(action(host, update));
  command('outdated', 'list the libraries that have a newer version, with release notes')
    .addOption(jsonOption())
    .action(action(host, listOutdated));
  fetching(command('link <name-or-folder> [folder]', 'use a local folder for a library'))
    .usage('[options] [name] <folder>')
    .action(action(host, link));
  planning(command('unlink <name>', 'go back to the pin that a link replaced')).action(
    action(host, (invocation, name: string, flags: Flags) => runChange(invocation, { kind: 'unlink', name }, flags)),
  );
  fetching(command('import', 'pin what hmm.json, haxelib.json, build files, haxelib and .mask ask for'))
    .addOption(beforeOption())
    .option('--private', "keep Haft's files out of git, without touching a tracked file")
    .option('--sync', 'follow what has changed in those files since the last import')
    .action(
      action(host, (invocation, flags: Flags & { private?: boolean; sync?: boolean }) =>
        runChange(
          invocation,
          { kind: 'import', isPrivate: flags.private, isSync: flags.sync, ...resolving(invocation, flags) },
          flags,
        ),
      ),
    );
  planning(command('revive [file]', 'find a compiler and libraries with which the project builds, and pin them'))
    .option('-t, --target <target>', 'the target that is to build')
    .addOption(ignoreScriptsOption())
    .action(action(host, revive));
  program
    .command('lock')
    .description('write haft.lock, with a SHA-256 of each library, the compiler and Neko')
    .option('--trust-cache', 'lock a cached copy as it is, if its source cannot be asked')
    .addOption(jsonOption())
    .action(action(host, lock));
  planning(command('undo', 'take back the last change to the pins')).action(
    action(host, (invocation, flags: Flags) => runChange(invocation, { kind: 'undo' }, flags)),
  );
};
