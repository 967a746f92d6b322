import { resolve } from 'node:path';
import { version } from '../../../package.json';
import { HaftError } from '../../../shared/errors';
import { didYouMean } from '../../../shared/nearest';
import { setHaxerc } from '../../engine/operations/changes';
import { findScope, nearestProject, openScope } from '../../engine/operations/context';
import { libraryNameIn, pinnedNames } from '../../engine/operations/graph';
import type { Host } from '../../engine/system/host';
import { createInvocation } from '../invocation';
import { print, remark } from '../output/terminal';
import { shimFor } from '../shim-services';
import { runShim } from '../shims';
import { isScriptName, runScript } from '../shims/script';
import type { Shim } from '../shims/shim';
import { type LixCall, wrongUse } from './call';
import { parseLixLine } from './flags';
import { develop, downloadEverything, downloadOne, install } from './libraries';
import { downloadHaxe, listVersions, runScope, switchHaxe } from './versions';

const usage = `Haft ${version}, standing in for lix.

  install URL [as NAME[#VERSION]]   pin a library and its dependencies
  +lib NAME, +tink NAME, +coco NAME the same, from haxelib, haxetink or MVCoconut
  install haxe VERSION              download a compiler and switch to it
  download haxe VERSION             only download it
  use haxe VERSION                  switch to a compiler that is installed
  haxe-versions                     list the installed compilers
  download                          fetch all that the project lacks
  download URL [into FOLDER]        fetch a library into the cache
  dev NAME PATH                     use a local folder for a library
  scope [create|delete]             show, make or remove the project's .haxerc
  [run] LIBRARY [ARGS]              run a library's command
  run-haxelib PATH [ARGS]           run the library in a folder
  pack.Class [ARGS]                 run a class as a script
  FILE.hxml, -lib …, --run …        run the compiler

Flags: --silent, --force, --global, --flat, --haxelib-url URL,
       --gh-credentials USER:TOKEN, --gl-private-token TOKEN

To remove, update or list libraries, see \`haft --help\`.`;

type LixCommand = (call: LixCall, words: string[]) => unknown;

function haxeVersionIn(verb: string, [haxe, wanted, surplus]: string[]): string {
  if (haxe !== 'haxe' || !wanted || surplus !== undefined) throw wrongUse(`${verb} haxe VERSION`);
  return wanted;
}

const shorthand =
  (prefix: string): LixCommand =>
  (call, [name, ...rest]) => {
    if (!name) throw wrongUse('+lib NAME');
    return install(call, [prefix + name, ...rest]);
  };

function shimOf(call: LixCall): Shim {
  const { host, layout } = call.context;
  const scope = call.flags.global ? openScope(host, layout.root) : undefined;
  return { ...shimFor(host, call), isSilent: call.flags.silent, scope };
}

const commands = new Map<string, LixCommand>(
  Object.entries<LixCommand>({
    install: async (call, words) => {
      if (words.length === 0) throw wrongUse('install URL');
      return words[0] === 'haxe'
        ? switchHaxe(call, await downloadHaxe(call, haxeVersionIn('install', words)))
        : install(call, words);
    },
    download: (call, words) => {
      if (words[0] === 'haxe') return downloadHaxe(call, haxeVersionIn('download', words));
      return words.length > 0 ? downloadOne(call, words) : downloadEverything(call);
    },
    use: (call, words) => switchHaxe(call, haxeVersionIn('use', words)),
    '+lib': shorthand('haxelib:'),
    '+tink': shorthand('github:haxetink/tink_'),
    '+coco': shorthand('github:MVCoconut/coconut.'),
    dev: develop,
    scope: runScope,
    'haxe-versions': listVersions,
    run: (call, words) => {
      if (words.length === 0) throw wrongUse('run LIBRARY');
      return runShim(shimOf(call), 'haxelib', ['run', ...words]);
    },
    'run-haxelib': (call, [path, ...args]) => {
      if (!path) throw wrongUse('run-haxelib PATH');
      const root = resolve(call.cwd, path);
      return runShim(shimOf(call), 'haxelib', ['run-dir', libraryNameIn(root), root, ...args]);
    },
  }),
);

/** What is not a command: compiler arguments, a library, or a script, in that order. */
function runOther(call: LixCall, first: string, rest: string[]): Promise<number> {
  if (first.endsWith('.hxml') || ['-lib', '--library', '-L', '--run'].includes(first))
    return runShim(shimOf(call), 'haxe', [first, ...rest]);
  const pins = pinnedNames(call.scope().folder);
  if (pins.includes(first)) return runShim(shimOf(call), 'haxelib', ['run', first, ...rest]);
  if (isScriptName(first)) return runScript(shimOf(call), first, rest);
  const hint = didYouMean(first, [...commands.keys(), ...pins]) ?? 'Run `lix help` to see the commands.';
  throw new HaftError('usage', `${first} is not a command, a library or a class.`, hint);
}

export async function runLix(given: Host, args: string[]): Promise<number> {
  const { flags, words } = parseLixLine(args);
  const [first = 'help', ...rest] = words;
  const isVersion = first === '--version' || first === '-v';
  if (isVersion || ['help', '--help', '-help', '?', '/?'].includes(first)) {
    print(isVersion ? version : usage);
    return 0;
  }
  const invocation = createInvocation(given, { silent: flags.silent });
  const { host, layout } = invocation.context;
  const scope = () => (flags.global ? openScope(host, layout.root) : findScope(host, invocation.cwd));
  const isUsingGlobal = flags.global || (first !== 'scope' && first !== 'download' && scope().isGlobal);
  if (isUsingGlobal && nearestProject(layout.root) !== layout.root)
    await setHaxerc(invocation.context, { folder: layout.root, haxerc: openScope(host, layout.root) }, invocation.job);
  const call: LixCall = { ...invocation, flags, scope, say: (text) => flags.silent || remark(text) };
  const command = commands.get(first);
  const result = await (command ? command(call, rest) : runOther(call, first, rest));
  return typeof result === 'number' ? result : 0;
}
