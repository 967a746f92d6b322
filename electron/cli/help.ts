import type { Command } from 'commander';

/** The commands by task, each with an example of what follows its name. */
export const tasks: Record<string, Record<string, string>> = {
  'Every day': {
    init: 'pong --template flixel',
    clone: 'HaxeFlixel/flixel-demos',
    revive: '--dry-run',
    add: 'heaps --to build.hxml',
    update: 'flixel --try',
    build: '--target html5 --debug',
    run: '-- --level 3',
    watch: '--run',
    test: '--haxe 4.2.5,4.3.6 --target interp,js',
    open: '.',
  },
  'Haxe and downloads': {
    use: '4.3.6',
    download: '--locked',
    import: '--private',
    lock: '--json',
    bundle: 'libraries.tgz',
    hashlink: '~/hashlink',
  },
  Libraries: {
    list: '--json',
    search: 'tween',
    info: 'flixel',
    outdated: '--json',
    changes: 'flixel 5.8.0 6.0.0',
    hold: 'flixel 5.x',
    unhold: 'flixel',
    patch: 'flixel flixel/FlxSprite.hx',
    unpatch: 'flixel',
    link: '../mylib',
    unlink: 'mylib',
    remove: 'hscript --prune',
    undo: '--dry-run',
    why: 'lime',
    graph: '--mermaid',
    diff: 'main --markdown',
  },
  'Builds and releases': {
    configs: '--from-vscode',
    mode: 'project build.hxml',
    export: '--target html5 --out game.zip',
    publish: '--dry-run',
    check: 'build.hxml',
    plugins: 'new Stamp',
  },
  Editors: {
    edit: '--set-up-vscode',
    server: '--port 6000',
    complete: 'src/Main.hx:12:8',
    classpaths: '--json',
    tags: '--target js',
  },
  'This machine': {
    projects: 'scan ~/code',
    cache: 'prune --yes',
    doctor: '--fix',
    shims: 'install',
    completions: 'bash',
    help: 'build',
  },
  'The pinned tools': {
    haxe: 'build.hxml',
    haxelib: 'path heaps',
    neko: 'bin/app.n',
    lime: 'build html5',
    openfl: 'build html5',
    flixel: 'help',
    lix: 'download',
    exec: '-- make',
  },
};

export const examples: Record<string, string> = {
  ...Object.assign({}, ...Object.values(tasks)),
  'projects list': '--json',
  'projects scan': '~/code',
  'projects forget': '~/code/pong',
  'cache list': '--json',
  'cache delete': 'heaps',
  'cache prune': '--yes',
  'cache verify': '--json',
  'cache repair': '',
  'cache clear-cpp': '',
  'plugins list': '--interface zoo.Speak',
  'plugins call': 'zoo.Cat.count 3',
  'plugins new': 'Stamp',
  'plugins enable': 'Stamp',
  'plugins disable': 'Stamp',
  'shims status': '--json',
  'shims install': '--dir ~/bin',
  'shims uninstall': '',
};

/** Every command below `parent`, by the words that call it. */
export const commandsBelow = (parent: Command, prefix = ''): [string, Command][] =>
  parent.commands.flatMap((command): [string, Command][] => [
    [prefix + command.name(), command],
    ...commandsBelow(command, `${prefix}${command.name()} `),
  ]);

function overview(program: Command): string {
  const descriptions = new Map(
    program.commands.map((command) => [command.name(), command.summary() || command.description()]),
  );
  const groups = Object.entries(tasks).map(([title, commands]) =>
    [`${title}:`, ...Object.keys(commands).map((name) => `  ${name.padEnd(13)}${descriptions.get(name)}`)].join('\n'),
  );
  return [
    'Usage: haft COMMAND [options]',
    program.description(),
    ...groups,
    '`haft help COMMAND` shows its options and an example, and `haft --version` the version.\n' +
      'Run a Haxe class as a script with `haft pack.Class [args...]`.\n',
  ].join('\n\n');
}

export function addHelp(program: Command): void {
  program.helpInformation = () => overview(program);
  for (const [name, command] of commandsBelow(program))
    command.addHelpText('after', `\nExample:\n  ${['haft', name, examples[name]].join(' ').trim()}`);
}
