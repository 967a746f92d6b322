import { splitWords } from '../../../../shared/words';
import type { BuildRequest } from '../description';
import { desktopTarget } from '../tool-targets';

/** Words that stand for the desktop with another runtime, or for another target, with the flag that they imply. */
const aliases: Record<string, [platform: string, ...flags: string[]]> = {
  ...Object.fromEntries(['cpp', 'neko', 'hl', 'cppia', 'java', 'nodejs', 'cs'].map((flag) => [flag, ['', flag]])),
  hashlink: ['', 'hl'],
  hlc: ['', 'hl', 'hlc'],
  electron: ['html5', 'electron'],
  macos: ['mac'],
  iphone: ['ios'],
  iphoneos: ['ios'],
  iphonesim: ['ios', 'simulator'],
  rpi: ['linux', 'rpi'],
  wasm: ['webassembly'],
  emscripten: ['webassembly'],
};

/** Enough of them that every condition on a target holds for one. */
export const everyTarget = 'html5 electron windows mac linux hl neko android ios flash air webassembly'.split(' ');

function runtimeDefines(target: string, type: string, flags: Set<string>, isForeign: boolean): string[] {
  const runtime = ['neko', 'hl', 'java', 'nodejs', 'cs'].find((flag) => flags.has(flag));
  if (runtime) return [runtime, 'native', ...(flags.has('hlc') ? ['hlc'] : [])];
  if (target === 'air') return ['flash'];
  if (target === 'webassembly') return ['cpp', 'native', 'wasm', 'emscripten'];
  if (type === 'web') return [];
  // Lime builds another system's desktop target for Neko.
  return [isForeign && !flags.has('cpp') && !flags.has('mingw') ? 'neko' : 'cpp', 'native'];
}

/** What Lime defines before it reads a project file, for a command line such as `linux -neko -Dname`. */
export function definesFor({ target = '', debug, extra = [] }: BuildRequest, host: string): Map<string, string> {
  const [word = '', ...words] = [...splitWords(target), ...extra];
  const [aliased = word.toLowerCase(), ...implied] = Object.hasOwn(aliases, word) ? (aliases[word] ?? []) : [];
  const platform = aliased || host;
  const flags = new Set([...implied, ...words.map((flag) => flag.replace(/^-+/, '')), ...(debug ? ['debug'] : [])]);
  const isDesktop = /^(windows|mac|linux)$/.test(platform);
  const isMobile = /^(android|ios|tvos)$/.test(platform);
  const type = isDesktop || platform === 'air' ? 'desktop' : isMobile ? 'mobile' : 'web';
  const buildType = ['debug', 'final'].find((flag) => flags.has(flag)) ?? 'release';
  const runtime = runtimeDefines(platform, type, flags, isDesktop && platform !== host);
  const names = [platform, type, buildType, ...runtime, 'lime-tools', 'hxp'];
  const defines = new Map(names.map((name) => [name, '1']));
  for (const name of ['electron', 'simulator', 'rpi']) if (flags.has(name)) defines.set(name, '1');
  const values = { platformType: type, buildType, target: platform, platform, host, targetType: runtime[0] ?? 'js' };
  for (const [name, value] of Object.entries(values)) defines.set(name, value);
  for (const [index, given] of words.entries()) {
    const define = words[index - 1] === '-D' ? given : /^-D(.+)$/.exec(given)?.[1];
    const [, name, value = ''] = /^([^=]+)(?:=(.*))?$/.exec(define ?? '') ?? [];
    if (name) defines.set(name, value);
  }
  return defines;
}

/** For "any target", each desktop counts as built on its own system. */
export const hostFor = (target: string, platform: NodeJS.Platform): string =>
  /^(windows|mac|linux)$/.test(target) ? target : desktopTarget(platform);
