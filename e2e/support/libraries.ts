import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readTree } from './files';
import { appFiles } from './samples';
import type { Sandbox } from './sandbox';

export const version = '1.0.0';
export const pinsOf = (project: string) =>
  existsSync(join(project, 'haxe_libraries')) ? readTree(join(project, 'haxe_libraries')) : {};
export const emptyProject = (sandbox: Sandbox, name?: string) => sandbox.project(appFiles('4.3.6'), name);

/** Two libraries that want different versions of a third. */
export async function publishRivals({ mirror }: Sandbox) {
  await mirror.publish({ name: 'a', version, dependencies: { c: '1.0.0' } });
  await mirror.publish({ name: 'b', version, dependencies: { c: '2.0.0' } });
  for (const release of ['1.0.0', '2.0.0']) await mirror.publish({ name: 'c', version: release });
}
