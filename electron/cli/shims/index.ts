import { runHaxe } from './haxe';
import { runHaxelib } from './haxelib';
import { runAlias } from './haxelib/aliases';
import { runNeko } from './neko';
import type { Shim } from './shim';

const shims = {
  haxe: runHaxe,
  haxelib: runHaxelib,
  neko: runNeko,
  lime: runAlias('lime'),
  openfl: runAlias('openfl'),
  flixel: runAlias('flixel'),
};

export const isShimName = (name: string): name is keyof typeof shims => Object.hasOwn(shims, name);

export const runShim = (shim: Shim, name: keyof typeof shims, args: string[]): Promise<number> =>
  shims[name](shim, args);
