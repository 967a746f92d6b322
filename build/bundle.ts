import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { chmod, copyFile, cp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { type BuildOptions, build as esbuild } from 'esbuild';
import { build as vite } from 'vite';
import { builtLauncher } from './launcher';
import { leanImports } from './lean-imports';
import { thirdPartyNotices } from './notices';

const root = fileURLToPath(new URL('..', import.meta.url));
const dist = join(root, 'dist');

// The oldest runtime that the tests use is Electron 25: Node 18 and Chrome 114.
const forNode: BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  platform: 'node',
  target: 'node18',
  format: 'cjs',
  mainFields: ['module', 'main'],
  outdir: dist,
  outExtension: { '.js': '.cjs' },
  minifySyntax: true,
  minifyWhitespace: true,
  logLevel: 'warning',
  metafile: true,
  // A real import() would start Node's module loader, which takes longer than require.
  supported: { 'dynamic-import': false },
};

const withImportMeta: BuildOptions = {
  define: { 'import.meta.url': 'importMetaUrl' },
  inject: [join(root, 'build', 'import-meta-url.ts')],
};

await rm(dist, { recursive: true, force: true });
const bundled = await Promise.all([
  esbuild({
    ...forNode,
    entryPoints: { desktop: 'electron/desktop/run.ts', preload: 'electron/preload.ts' },
    external: ['electron'],
    plugins: [leanImports],
  }),
  esbuild({
    ...forNode,
    entryPoints: { quick: 'electron/cli/quick.ts' },
    plugins: [leanImports],
    minifyIdentifiers: true,
  }),
  esbuild({
    ...forNode,
    entryPoints: { unzip: 'electron/engine/system/archive/zip/thread.ts' },
    plugins: [leanImports],
  }),
  esbuild({ ...forNode, ...withImportMeta, entryPoints: { rest: 'electron/cli/rest.ts' } }),
  esbuild({
    ...forNode,
    ...withImportMeta,
    entryPoints: ['electron/bundlers/webpack.ts', 'electron/bundlers/vite.ts'],
    // So that both `require` and a default import give the function itself.
    footer: { js: 'module.exports = module.exports.default;' },
  }),
  vite({
    configFile: false,
    root: join(root, 'renderer'),
    plugins: [react()],
    logLevel: 'warn',
    build: {
      outDir: join(dist, 'renderer'),
      emptyOutDir: false,
      target: 'chrome114',
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 1000,
      reportCompressedSize: false,
      rolldownOptions: {
        treeshake: {
          // The window never uses the contract's schemas. These names apply to libraries too, so none may be short.
          manualPureFunctions: ['defineCall', 'zod'],
          // Or a feature's public file would draw all that it names into the script that the launch waits for.
          moduleSideEffects: [{ test: /renderer[\\/]features[\\/].*\.tsx?$/, sideEffects: false }],
        },
        // Libraries carry directives for React's compiler and server, neither of which is used here.
        onwarn: (warning, warn) => warning.code === 'MODULE_LEVEL_DIRECTIVE' || warn(warning),
      },
    },
  }),
]);
const hash = createHash('sha256');
for (const name of ['quick.cjs', 'rest.cjs', 'desktop.cjs']) hash.update(await readFile(join(dist, name)));
await esbuild({
  ...forNode,
  entryPoints: { haft: 'electron/cli/main.ts', main: 'electron/main.ts' },
  banner: { js: '#!/usr/bin/env node' },
  define: { buildId: JSON.stringify(hash.digest('hex').slice(0, 16)) },
});
const inputs = bundled.flat().flatMap((result) => {
  if ('output' in result) return result.output.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []));
  return 'metafile' in result ? Object.keys(result.metafile?.inputs ?? {}).map((file) => join(root, file)) : [];
});
await writeFile(join(dist, 'THIRD-PARTY-NOTICES.txt'), thirdPartyNotices(inputs));
await copyFile(join(root, 'electron', 'bundlers', 'vite-types.d.cts'), join(dist, 'vite.d.cts'));
await copyFile(join(root, 'build', 'window-icon.png'), join(dist, 'icon.png'));
await copyFile(builtLauncher, join(dist, 'launcher.exe'));
// Haxe sources that ship with Haft: engine/NAME/haxe becomes dist/haxe/NAME.
const engine = join(root, 'electron', 'engine');
for (const name of await readdir(engine)) {
  const sources = join(engine, name, 'haxe');
  if (existsSync(sources)) await cp(sources, join(dist, 'haxe', name), { recursive: true });
}
await chmod(join(dist, 'haft.cjs'), 0o755);
