import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import type { TemplateName } from '../../../shared/contract/projects';
import { HaftError } from '../../../shared/errors';
import type { Context } from '../project/context';
import { haxercName, writeHaxeVersion } from '../project/haxerc';
import { writeTemplate } from '../project/templates';
import { isFile } from '../system/paths';
import { chooseVersion } from './choose-version';

/** Gives a folder its .haxerc, and starter files if asked. It gives the version that was pinned. */
export async function initProject(
  context: Context,
  folder: string,
  { version = 'stable', template }: { version?: string; template?: TemplateName } = {},
): Promise<string> {
  if (isFile(join(folder, haxercName))) {
    throw new HaftError(
      'project-exists',
      `${join(folder, haxercName)} already exists.`,
      'Change its version with `haft use VERSION`.',
    );
  }
  const pinned = await chooseVersion(context, folder, version).catch((error) => {
    // With no connection and no compiler, the alias itself is kept, and the first download settles it.
    if (version === 'stable') return version;
    throw error;
  });
  await mkdir(folder, { recursive: true });
  if (template) await writeTemplate(folder, template);
  await writeHaxeVersion(folder, pinned, context.host.platform);
  return pinned;
}
