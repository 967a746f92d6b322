import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { wordApp, wordClass } from '../support/builds';
import { type Files, read, writeFiles } from '../support/files';
import { mainClass } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { buildLog, button, expect, showTab, test } from '../support/window';

const example = {
  'examples/a/build.hxml': '-cp ../../src\n-main A\n-js a.js',
  'examples/a/A.hx': 'class A { static function main() trace(Word.get()); }\n',
};

function app(sandbox: Sandbox, files: Files = {}): string {
  sandbox.installHaxe('4.3.6');
  return sandbox.project(wordApp('4.3.6', files));
}

const filePicker = (page: Page) => page.getByRole('combobox', { name: 'File to compile' });

async function openFile(page: Page, name: string): Promise<void> {
  await expect(filePicker(page)).toContainText('build.hxml');
  await page.keyboard.press('ControlOrMeta+P');
  await page.getByRole('option', { name: new RegExp(`^${name}`) }).click();
  await expect(page.locator('.cm-content')).toBeFocused();
}

async function replaceText(page: Page, text: string): Promise<void> {
  await page.keyboard.press('ControlOrMeta+A');
  await page.keyboard.insertText(text);
}

test('Watch builds what the toolbar names', async ({ sandbox, launch }) => {
  const { page } = await launch(app(sandbox, example));
  await button(page, 'Watch').click();
  await expect(buildLog(page)).toContainText('Build succeeded');
  await openFile(page, 'A.hx');
  await expect(filePicker(page)).toContainText('In examples/a');
  await replaceText(page, 'class A { oops');
  await page.keyboard.press('ControlOrMeta+S');
  await expect(buildLog(page)).toContainText(/Building examples\/a\/build\.hxml in examples\/a.*Build failed/);
});

test('going to a problem does not change what Build builds', async ({ sandbox, launch }) => {
  const shared = 'class Word { public static function get() return #if example oops #else 1 #end; }';
  const hxml = `${example['examples/a/build.hxml']}\n-D example`;
  const project = app(sandbox, { ...example, 'examples/a/build.hxml': hxml, 'src/Word.hx': shared });
  const { page } = await launch(project);
  await openFile(page, 'A.hx');
  await expect(filePicker(page)).toContainText('In examples/a');
  await button(page, 'Build').click();
  await expect(buildLog(page)).toContainText('Build failed');
  await showTab(page, 'Problems');
  await button(page, 'Show in the Code view').first().click();
  await expect(page.locator('.cm-content')).toContainText('class Word');
  await button(page, 'Build').click();
  await showTab(page, 'History');
  const rows = page.getByRole('list', { name: 'Recent results' }).getByRole('listitem');
  await expect(rows.filter({ hasText: 'examples/a/build.hxml' })).toHaveCount(2);
  expect(existsSync(join(project, 'out.js'))).toBe(false);
  await openFile(page, 'Main.hx');
  await expect(filePicker(page)).toContainText('In the root');
});

test('Build asks which text counts where a file has changed here and on disk', async ({ sandbox, launch }) => {
  const project = app(sandbox);
  const { page } = await launch(project);
  for (const [answer, expected] of [
    ['Cancel', undefined],
    ['Save mine', 'typed'],
    ["Take the disk's", 'written'],
  ] as const) {
    await openFile(page, 'Word.hx');
    await replaceText(page, wordClass(`typed before ${answer}`));
    await showTab(page, 'Overview');
    writeFiles(project, { 'src/Word.hx': wordClass(`written before ${answer}`) });
    await button(page, 'Build').first().click();
    await page
      .getByRole('dialog', { name: 'Word.hx has changed on disk' })
      .getByRole('button', { name: answer })
      .click();
    const output = () => existsSync(join(project, 'out.js')) && read(project, 'out.js');
    if (expected) await expect.poll(output).toContain(`${expected} before ${answer}`);
    else await expect(page.getByText(/^(Succeeded|Compiling|Preparing)/)).toHaveCount(0);
  }
});

test('a script is saved before it runs', async ({ sandbox, launch }) => {
  const script = (word: string) => `class Greet { static function main() Sys.println("${word}"); }`;
  const { page } = await launch(app(sandbox, { 'scripts/Greet.hx': script('on disk') }));
  await openFile(page, 'Greet.hx');
  await replaceText(page, script('just typed'));
  await showTab(page, 'Scripts');
  await button(page, 'Run Greet').click();
  await expect(buildLog(page)).toContainText('just typed');
});

test("a program's crash is the run's result, and its output is in the history", async ({ sandbox, launch }) => {
  const { page } = await launch(app(sandbox, { 'src/Main.hx': mainClass('trace("last words"); throw "crash";') }));
  await button(page, 'Run').click();
  await expect(page.getByText('Run failed with exit code 1')).toBeVisible();
  await showTab(page, 'History');
  await expect(page.getByRole('list', { name: 'Recent results' }).getByRole('img', { name: 'failed' })).toHaveCount(1);
  await expect(page.getByLabel('Its output')).toContainText('ended with exit code 1');
});

test('a build with no target says that it only checked', async ({ sandbox, launch }) => {
  const { page } = await launch(app(sandbox, { 'build.hxml': '-cp src\n-main Main' }));
  await button(page, 'Build').click();
  await expect(page.getByText(/^Only checked/)).toBeVisible();
  await expect(buildLog(page)).toContainText('only checked the code');
});
