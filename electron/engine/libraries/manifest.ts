import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isJsonObject, readJsonObject, readOwnRecord } from '../system/json';
import { isFile, isFolder } from '../system/paths';
import { readText } from '../system/text';

/** What a library's folder says about it, by lix's rules. */
export interface Manifest {
  hasHaxelibJson: boolean;
  name?: string;
  version?: string;
  classPath: string;
  dependencies: Record<string, string>;
  main?: string;
  isRunnable: boolean;
  license?: string;
  description?: string;

  postDownload?: string;
  postInstall?: string;
  extraParams?: string;
  hasNdll: boolean;
}

const textOf = (value: unknown) => (typeof value === 'string' && value.trim() !== '' ? value : undefined);

export function readManifest(root: string): Manifest {
  const json = readJsonObject(join(root, 'haxelib.json'));
  const files = { extraParams: readText(join(root, 'extraParams.hxml')), hasNdll: existsSync(join(root, 'ndll')) };
  if (!json) {
    const npm = readOwnRecord<Record<string, unknown>>(join(root, 'package.json'));
    const classPath = ['src', 'Sources', 'hx'].find((name) => isFolder(join(root, name))) ?? '';
    const about = { name: textOf(npm?.name), version: textOf(npm?.version), license: textOf(npm?.license) };
    return { hasHaxelibJson: false, ...files, ...about, classPath, dependencies: {}, isRunnable: false };
  }
  const dependencies = Object.entries(isJsonObject(json.dependencies) ? json.dependencies : {});
  return {
    hasHaxelibJson: true,
    ...files,
    name: textOf(json.name),
    version: textOf(json.version),
    classPath: textOf(json.classPath) ?? '',
    dependencies: Object.fromEntries(dependencies.map(([name, wanted]) => [name, textOf(wanted)?.trim() ?? ''])),
    main: textOf(json.main),
    isRunnable: textOf(json.main) !== undefined || isFile(join(root, 'run.n')),
    license: textOf(json.license),
    description: textOf(json.description),

    postDownload: textOf(json.postDownload),
    postInstall: textOf(json.postInstall),
  };
}
