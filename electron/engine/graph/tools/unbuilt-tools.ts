import { join } from 'node:path';
import type { Hook } from '../../../../shared/contract/tasks';
import { isFile } from '../../system/paths';

/* Releases of Lime and hxcpp hold their tools compiled. Their repositories do not, and hxcpp then stops at a question. */

export const recipes = {
  hxcpp: { folder: join('tools', 'hxcpp'), hxml: 'compile.hxml', product: 'hxcpp.n' },
  lime: { folder: 'tools', hxml: 'tools.hxml', product: join('tools', 'tools.n') },
};

export type Tool = keyof typeof recipes;

/** The script that compiles a library's tools, if they have yet to be. */
export function toolsHook(library: Tool, root: string | undefined): Hook | undefined {
  const { folder, hxml, product } = recipes[library];
  if (!root || !isFile(join(root, folder, hxml)) || isFile(join(root, product))) return undefined;
  return { library, command: `haxe ${hxml}`, folder: join(root, folder) };
}
