import { join } from 'node:path';
import { writeFiles } from '../support/files';
import { sandboxFlags } from '../support/launch';
import { checkout, testElectron } from '../support/places';
import type { Sandbox } from '../support/sandbox';
import { graphProject } from './fixtures';
import { mediansOf, ms, report } from './measure';

const emptyApp = {
  'package.json': '{"name": "empty", "main": "main.cjs"}',
  'index.html': '<!doctype html><h1>Empty</h1>',
  'main.cjs': `const { app, BrowserWindow } = require('electron');
    app.whenReady().then(() => {
      const window = new BrowserWindow({ width: 1240, height: 800, show: false });
      window.once('ready-to-show', () => window.show());
      window.loadFile('index.html');
    });`,
};

/** Electron is started directly, since a test driver's own cost would make the two look more alike. */
export async function launchTime(sandbox: Sandbox): Promise<void> {
  const launch =
    (selector: string, ...args: string[]) =>
    async () => {
      const start = performance.now();
      const probe = ['-r', join(checkout, 'e2e', 'bench', 'launch-probe.cjs')];
      const { child, finished } = sandbox.start(testElectron as string, [...sandboxFlags, ...probe, ...args], {
        env: { PROBE_SELECTOR: selector, TERM: 'xterm' },
      });
      let took = Number.NaN;
      child.stdout?.on('data', (text) => {
        if (text.includes('usable')) took = performance.now() - start;
      });
      await finished;
      return took;
    };
  const [empty, haft] = await mediansOf(15, [
    launch('h1', writeFiles(join(sandbox.root, 'empty'), emptyApp)),
    launch('.overview .action-card', checkout, graphProject(sandbox, 20)),
  ]);
  report(
    haft / empty <= 1.5,
    'Launch to a usable project',
    `${ms(haft)}, ${(haft / empty).toFixed(2)} times an empty window's ${ms(empty)}`,
    '1.5 times',
  );
}
