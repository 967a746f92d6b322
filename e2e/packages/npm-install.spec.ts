import { cpSync, readdirSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import spawn from 'cross-spawn';
import { commit, git, writeFiles } from '../support/files';
import { checkout } from '../support/places';
import { appFiles, mainClass, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { expect, test } from '../support/window';

/** With this machine's own npm settings and cache, but with nothing from the npm that runs the tests. */
function npm(sandbox: Sandbox, cwd: string, ...args: string[]): string {
  const own = Object.entries(process.env).filter(
    ([name]) => !/^npm_(package|lifecycle|config_local_prefix)/i.test(name),
  );
  const env = { ...Object.fromEntries(own), ELECTRON_MIRROR: sandbox.env.ELECTRON_MIRROR };
  const { status, stdout, stderr } = spawn.sync('npm', args, { cwd, env, encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

const sources: Record<string, (sandbox: Sandbox) => string> = {
  'npm pack': (sandbox) => {
    const printed = npm(sandbox, checkout, 'pack', '--pack-destination', sandbox.root);
    return join(sandbox.root, printed.trim().split('\n').at(-1) ?? '');
  },
  'a git URL': (sandbox) => {
    const clone = join(sandbox.root, 'repository');
    const isSource = (path: string) =>
      !/^(\.git|node_modules|dist|release|test-results)$/.test(relative(checkout, path));
    cpSync(checkout, clone, { recursive: true, filter: isSource });
    git(clone, 'init', '--quiet');
    commit(clone, 'Haft');
    return `git+${pathToFileURL(clone)}`;
  },
};

const toolUrl = (name: string) => JSON.stringify(import.meta.resolve(name));

const bundleScript = `
  import webpack from ${toolUrl('webpack')};
  import { build } from ${toolUrl('vite')};
  import haft from 'haft/vite';
  const rules = [{ test: /\\.hxml$/, loader: 'haft/webpack' }];
  const config = { mode: 'production', entry: './web.hxml', output: { filename: 'webpack.cjs' }, module: { rules } };
  await new Promise((resolve) => webpack(config, (error, stats) => resolve(console.error(error ?? stats.toString('errors-only')))));
  await build({ plugins: [haft()], build: { emptyOutDir: false, lib: { entry: 'web.hxml', formats: ['es'], fileName: () => 'vite.mjs' } } });
`;

for (const [name, sourceOf] of Object.entries(sources)) {
  test(`installed from ${name}, it downloads, builds, opens and bundles`, async ({ sandbox }) => {
    await sandbox.mirror.publish({ name: 'greeter', version: '1.2.0' });
    const project = sandbox.project({
      ...appFiles('4.3.6', ['greeter']),
      'haxe_libraries/greeter.hxml': pinText('greeter', '1.2.0'),
      'package.json': '{"private":true}',
    });
    npm(sandbox, project, 'install', '--no-audit', '--no-fund', '--prefer-offline', sourceOf(sandbox));
    const modules = join(project, 'node_modules');
    expect(readdirSync(modules).filter((entry) => !entry.startsWith('.'))).toEqual(['haft']);
    const contents = readdirSync(join(modules, 'haft')).filter((entry) => entry !== 'README.md');
    expect(contents.sort()).toEqual(['LICENSE', 'dist', 'haft.schema.json', 'package.json', 'webpack']);
    expect(readdirSync(join(modules, 'haft/dist'))).toContain('THIRD-PARTY-NOTICES.txt');
    expect(readdirSync(join(modules, '.bin')).map((file) => basename(file))).toContain('haft');

    const script = join(modules, 'haft/dist/haft.cjs');
    const node = (...args: string[]) => sandbox.run(process.execPath, args, { cwd: project });
    expect((await node(script, 'download')).stderr).toContain('Done: 3 downloads');
    expect((await node(script, 'build')).stdout).toContain('uses greeter 1.2.0');

    const { output } = sandbox.start(process.execPath, [script, 'open', '--browser'], { cwd: project });
    await expect.poll(() => output.stdout).toContain('\n');
    const page = await (await fetch(output.stdout.trim())).text();
    expect(page).toContain('<title>Haft</title>');

    writeFiles(project, {
      'web.hxml': '-cp web\n-lib greeter\n-main Main\n-js unused.js',
      'web/Main.hx': mainClass('js.Syntax.code("console.log({0})", Greeter.describe());'),
      'bundle.mjs': bundleScript,
    });
    const bundled = await node('bundle.mjs');
    expect(bundled.code, bundled.stderr).toBe(0);
    for (const file of ['webpack.cjs', 'vite.mjs']) expect((await node(`dist/${file}`)).stdout).toBe('greeter 1.2.0\n');
  });
}
