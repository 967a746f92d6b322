import { readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { orElse } from '../shared/errors';
import { layoutOf } from './engine/storage/layout';
import { writeAtomically } from './engine/system/atomic-write';

/** A hash of the bundles, put in by the build. V8 itself would take a cache made from any source of the same length. */
declare const buildId: string;

const keptMilliseconds = 30 * 24 * 3600_000;

function saveCache(folder: string, file: string, script: Script): void {
  try {
    // V8 does not check a cache for damage.
    writeAtomically(file, script.createCachedData());
    for (const old of readdirSync(folder).map((name) => join(folder, name)))
      if (Date.now() - statSync(old).mtimeMs > keptMilliseconds) rmSync(old);
  } catch {
    // Without a cache Haft only starts more slowly.
  }
}

/** Like `require`, but keeps the code that V8 compiled for each `use`: compiling is most of what a shim costs. */
export function loadBundle<Exports>(name: string, use: string): Exports {
  const { env, platform, arch, versions } = process;
  const folder = join(layoutOf({ env, platform, home: homedir() }).haftHome, 'code-cache');
  const cacheFile = join(folder, [name, use, buildId, versions.v8, platform, arch].join('-'));
  const filename = join(__dirname, `${name}.cjs`);
  const cachedData = orElse(() => readFileSync(cacheFile), undefined);
  const source = `(function (module, require, __filename, __dirname) {${readFileSync(filename, 'utf8')}\n})`;
  const script = new Script(source, { filename, cachedData });
  if (!cachedData || script.cachedDataRejected) process.on('exit', () => saveCache(folder, cacheFile, script));
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require, filename, __dirname);
  return bundle.exports as Exports;
}
