import { isAbsolute, relative, resolve } from 'node:path';
import type { Command } from 'commander';
import { commandLine } from '../../../shared/command-line';
import type { ChangeRequest } from '../../../shared/contract/libraries';
import { HaftError } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { parseSource } from '../../../shared/pins/source';
import { withForwardSlashes } from '../../engine/system/paths';
import type { TrialFlags } from '../actions/try-updates';
import type { Invocation } from '../invocation';
import { remark } from '../output/terminal';
import { action, type CommandGroup, ignoreScriptsOption, jsonOption } from './define';

interface Flags {
  dryRun?: boolean;
  json?: boolean;
  flat?: boolean;
  haxelibUrl?: string;
  replace?: string[];
  replaceAll?: boolean;
  ghCredentials?: string;
  glPrivateToken?: string;
}

const change = async (invocation: Invocation, request: ChangeRequest, flags: Flags) =>
  (await import('../actions/change')).runChange(invocation, request, flags);

/** Lends the tokens given as flags: GitLab's goes to the servers that `sources` name, or else to gitlab.com. */
export function lendTokens(
  { context }: Invocation,
  flags: Pick<Flags, 'ghCredentials' | 'glPrivateToken'>,
  sources: readonly string[] = [],
): void {
  if (flags.ghCredentials) context.tokens.lend('github.com', flags.ghCredentials, '--gh-credentials');
  if (!flags.glPrivateToken) return;
  const hosts = sources.map(parseSource).flatMap((source) => (source.kind === 'gitlab' ? source.host : []));
  for (const host of hosts.length > 0 ? hosts : ['gitlab.com'])
    context.tokens.lend(host, flags.glPrivateToken, '--gl-private-token');
}

function resolving(invocation: Invocation, flags: Flags, sources?: string[]) {
  lendTokens(invocation, flags, sources);
  return { flat: flags.flat, registry: flags.haxelibUrl, replace: flags.replaceAll ? ['*'] : flags.replace };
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
  const libraries = parseLibraries(words);
  const buildFile = flags.to && resolve(invocation.cwd, flags.to);
  await change(
    invocation,
    {
      kind: 'add',
      libraries,
      buildFile,
      ...resolving(
        invocation,
        flags,
        libraries.map(({ source }) => source),
      ),
    },
    flags,
  );
}

async function update(invocation: Invocation, words: string[], flags: Flags & TrialFlags & { try?: boolean }) {
  // No library's name looks like a version, so `update NAME 1.2.0` can mean `update NAME#1.2.0`.
  const names = words.length === 2 && /^v?\d+\.\d+/.test(words[1] ?? '') ? [words.join('#')] : words;
  const request = { kind: 'update' as const, names, ...resolving(invocation, flags) };
  if (flags.try) return (await import('../actions/try-updates')).runTriedUpdate(invocation, request, flags);
  if (flags.file ?? flags.target)
    throw new HaftError('usage', '--file and --target choose the build for --try.', 'Add `--try`, or leave them out.');
  await change(invocation, request, flags);
}

async function remove(invocation: Invocation, names: string[], flags: Flags & { prune?: boolean; lines?: boolean }) {
  const { orphans } = await change(
    invocation,
    { kind: 'remove', names, withOrphans: flags.prune, withLines: flags.lines },
    flags,
  );
  if (orphans.length === 0 || flags.prune) return;
  remark(
    `Nothing else needs ${listWords(orphans)}. ${flags.dryRun ? 'Add `--prune`' : `Run ${commandLine('haft remove', ...orphans)}`} to drop that too.`,
  );
}

async function link(invocation: Invocation, first: string, second: string | undefined, flags: Flags) {
  const { cwd, project } = invocation;
  const typed = second ?? first;
  const { folder } = project();
  const path =
    isAbsolute(typed) || folder === cwd ? typed : withForwardSlashes(relative(folder, resolve(cwd, typed))) || '.';
  await change(
    invocation,
    { kind: 'link', name: second === undefined ? undefined : first, path, ...resolving(invocation, flags) },
    flags,
  );
}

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
    .option('--haxelib-url <url>', 'the haxelib server for this library and its dependencies')
    .option('--gh-credentials <user:token>', 'for private GitHub repositories')
    .option('--gl-private-token <token>', 'for private GitLab projects')
    .addOption(ignoreScriptsOption());

export const libraryCommands: CommandGroup = (program, host) => {
  const reports = () => import('../actions/library-reports');
  const command = (usage: string, description: string) => program.command(usage).description(description);

  fetching(
    command(
      'add <sources...>',
      'pin libraries: NAME[#VERSION], gh:OWNER/REPO[#REF], gitlab:…, git:URL or an archive, each with an optional `as NAME[#VERSION]`',
    ),
  )
    .summary('pin libraries and their dependencies')
    .alias('install')
    .option('--to <hxml>', 'also add the -lib lines to this build file')
    .action(action(host, add));
  planning(command('remove <names...>', 'remove pins'))
    .option('--lines', 'also take their -lib lines out of the hxml files')
    .option('--prune', 'also remove the dependencies that nothing else needs')
    .action(action(host, remove));
  fetching(command('update [names...]', 'move libraries to their newest version, or to NAME#VERSION'))
    .option('--try', 'keep only the updates with which the project still builds')
    .option('--file <file>', 'with --try: the build file, if not the usual one')
    .option('--target <target>', 'with --try: build only this target')
    .action(action(host, update));
  command('outdated', 'list the libraries that have a newer version, with release notes')
    .addOption(jsonOption())
    .action(action(host, async (invocation, flags: Flags) => (await reports()).listOutdated(invocation, flags)));
  command('list', "list the project's libraries")
    .addOption(jsonOption())
    .action(action(host, async (invocation, flags: Flags) => (await reports()).listLibraries(invocation, flags)));
  command('why <name>', 'show what needs a library')
    .addOption(jsonOption())
    .action(
      action(host, async (invocation, name: string, flags: Flags) =>
        (await reports()).explainLibrary(invocation, name, flags),
      ),
    );
  fetching(command('link <name-or-folder> [folder]', 'use a local folder for a library'))
    .usage('[options] [name] <folder>')
    .action(action(host, link));
  planning(command('unlink <name>', 'go back to the pin that a link replaced')).action(
    action(host, (invocation, name: string, flags: Flags) => change(invocation, { kind: 'unlink', name }, flags)),
  );
  fetching(command('import', 'pin what hmm.json, haxelib.json, build files, haxelib and .mask ask for'))
    .option('--private', "keep Haft's files out of git, without touching a tracked file")
    .option('--sync', 'follow what has changed in those files since the last import')
    .action(
      action(host, (invocation, flags: Flags & { private?: boolean; sync?: boolean }) =>
        change(
          invocation,
          { kind: 'import', isPrivate: flags.private, isSync: flags.sync, ...resolving(invocation, flags) },
          flags,
        ),
      ),
    );
  planning(command('undo', 'take back the last change to the pins')).action(
    action(host, (invocation, flags: Flags) => change(invocation, { kind: 'undo' }, flags)),
  );
};
