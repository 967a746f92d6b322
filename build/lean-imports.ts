import type { Plugin } from 'esbuild';

/** What most runs of a shim, and the app's launch, never call, with the functions that are imported from each. */
const seldomUsed: Record<string, string[]> = {
  '@exodus/bytes/encoding-lite.js': ['getBOMEncoding', 'legacyHookDecode'],
  'cross-spawn': ['default'],
  'node:child_process': ['spawn', 'spawnSync'],
  'node:crypto': ['createHash', 'randomBytes', 'randomUUID', 'timingSafeEqual'],
  'node:fs/promises': 'copyFile cp mkdir open readFile readlink rename rm rmdir symlink writeFile'.split(' '),
  'jsonc-parser': ['applyEdits', 'findNodeAtLocation', 'modify', 'parse', 'parseTree', 'printParseErrorCode'],
  'semver/functions/compare.js': ['default'],
  'semver/functions/parse.js': ['default'],
};

/** Makes a bundle start quickly: those modules load at their first call, and Node's unused ones not at all. */
export const leanImports: Plugin = {
  name: 'lean-imports',
  setup(build) {
    build.onResolve({ filter: /^[^.]/ }, ({ path, kind }) => {
      if (kind === 'import-statement' && Object.hasOwn(seldomUsed, path)) return { path, namespace: 'on-first-call' };
      return path.startsWith('node:') ? { path, external: true, sideEffects: false } : undefined;
    });
    build.onLoad({ filter: /./, namespace: 'on-first-call' }, ({ path }) => {
      const exportOf = (name: string) =>
        name === 'default'
          ? `export default (...args) => require('${path}')(...args);`
          : `export const ${name} = (...args) => require('${path}').${name}(...args);`;
      return { contents: seldomUsed[path]?.map(exportOf).join('\n'), resolveDir: build.initialOptions.absWorkingDir };
    });
  },
};
