import { chromium } from '@playwright/test';
import { systemChromium } from '../setup/browser';
import { webProject } from '../support/bundlers';
import { writeFiles } from '../support/files';
import { mainClass } from '../support/samples';
import { expect, test } from '../support/window';

const showing = (expression: string) => mainClass(`js.Browser.document.body.textContent = ${expression};`);

const runner = `
  import { createServer } from 'vite';
  import haft from 'haft/vite';
  const server = await createServer({ plugins: [haft()], logLevel: 'silent', server: { host: '127.0.0.1', port: 0 } });
  await server.listen();
  console.log(server.resolvedUrls.local[0]);`;

test("Vite's dev server shows an error with its place, and reloads after each edit @browser-only", async ({
  sandbox,
}) => {
  const project = webProject(sandbox, ['vite'], {
    'run.mjs': runner,
    'index.html': '<!doctype html><body><script type="module" src="/app.hxml"></script>',
    'src/Main.hx': showing('nonsense'),
  });
  const { output } = sandbox.start(process.execPath, ['run.mjs'], { cwd: project });
  await expect.poll(() => output.stdout).toContain('http');
  const browser = await chromium.launch({ executablePath: systemChromium() });
  try {
    const page = await browser.newPage();
    await page.goto(output.stdout.trim());
    const overlay = page.locator('vite-error-overlay');
    await expect(overlay.locator('.message-body')).toContainText('Unknown identifier : nonsense');
    await expect(overlay.locator('.file')).toContainText(/Main\.hx:3:\d+/);
    for (const [expression, text] of [
      ['A.describe()', 'a 1.0.0'],
      ['"edited"', 'edited'],
    ] as const) {
      writeFiles(project, { 'src/Main.hx': showing(expression) });
      await expect(page.locator('body')).toHaveText(text);
    }
  } finally {
    await browser.close();
  }
});
