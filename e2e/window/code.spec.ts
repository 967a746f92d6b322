import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { wordApp, wordClass } from '../support/builds';
import { read, writeFiles } from '../support/files';
import { mainClass } from '../support/samples';
import { button, expect, showTab, test } from '../support/window';

const editorOf = (page: Page, name: string) => page.getByRole('textbox', { name: `Text of ${name}` });

async function quickOpen(page: Page, name: string): Promise<void> {
  await page.keyboard.press('ControlOrMeta+P');
  await page.getByRole('combobox', { name: 'Go to file' }).fill(name);
  await expect(page.getByRole('option', { name, selected: true })).toBeVisible();
  await page.keyboard.press('Enter');
  await expect(editorOf(page, name)).toBeFocused();
}

async function press(page: Page, ...keys: string[]): Promise<void> {
  for (const key of keys) await page.keyboard.press(key);
}

test('a completion after text beyond ASCII, a signature, imports, a hover and a definition @browser', async ({
  sandbox,
  launch,
}) => {
  sandbox.installHaxe('4.2.5');
  const project = sandbox.project(
    wordApp('4.2.5', { 'src/Main.hx': mainClass('var s = "é😀😀";').replaceAll('\n', '\r\n') }),
  );
  const { page } = await launch(project);
  await quickOpen(page, 'Main.hx');
  const editor = editorOf(page, 'Main.hx');
  await press(page, 'ArrowDown', 'ArrowDown', 'End');
  await page.keyboard.type(' s.charA');
  await page.getByRole('option', { name: /^charAt\s*\(index:Int\):String/ }).click();
  await page.keyboard.type('(');
  await expect(page.locator('.code-tip b')).toHaveText('index:Int');
  await page.keyboard.type('0); new haxe.ds.StringMap<Int>();');
  await press(page, 'ControlOrMeta+I');
  await expect(editor).toContainText('import haxe.ds.StringMap;');

  await page.keyboard.type(' Timer.stamp();');
  await expect(page.locator('.cm-lintRange-error')).toHaveText(['Timer']);
  await press(page, 'ControlOrMeta+I');
  await page.getByRole('option', { name: 'haxe.Timer' }).click();
  await expect(page.locator('.cm-lintRange-error')).toHaveCount(0);
  await press(page, 'ControlOrMeta+S');
  const body = mainClass('var s = "é😀😀"; s.charAt(0); new StringMap<Int>(); Timer.stamp();');
  await expect
    .poll(() => read(project, 'src/Main.hx'))
    .toBe(`import haxe.ds.StringMap;\nimport haxe.Timer;\n\n${body}`.replaceAll('\n', '\r\n'));

  await editor.getByText('Timer', { exact: true }).last().hover();
  await expect(page.locator('.code-tip')).toContainText('haxe.Timer');
  await press(page, 'End', 'ArrowLeft', 'ArrowLeft', 'ArrowLeft', 'ArrowLeft', 'F12');
  await expect(page.locator('.cm-activeLine')).toContainText('function stamp');
  await expect(page.getByText('Read only')).toBeVisible();
});

test('Go to file moves the focus to the editor, from a tab and for a file already open', async ({
  sandbox,
  launch,
}) => {
  const { page } = await launch(sandbox.project(wordApp('4.3.6')));
  for (const name of ['Main.hx', 'Main.hx', 'Word.hx']) {
    await page.getByRole('tab', { name: 'Code' }).focus();
    await quickOpen(page, name);
  }
});

test('looking runs no macro; unsaved text outlasts the window and never overwrites unasked', async ({
  sandbox,
  launch,
}) => {
  sandbox.installHaxe('4.3.6');
  const project = sandbox.project(
    wordApp('4.3.6', {
      'build.hxml': '-cp src\n-main Main\n-js out.js\n--macro Spy.go()',
      'src/Spy.hx': 'class Spy { static function go() sys.io.File.saveContent("ran", ""); }',
    }),
  );
  const first = await launch(project);
  await first.page.keyboard.press('ControlOrMeta+Shift+P');
  await first.page.getByRole('combobox', { name: 'Go to symbol' }).fill('word.get');
  await first.page.getByRole('option', { name: 'get Word' }).click();
  await expect(first.page.locator('.cm-activeLine')).toContainText('function get');
  writeFiles(project, { 'src/Word.hx': wordClass('followed') });
  await expect(editorOf(first.page, 'Word.hx')).toContainText('followed');
  await expect(button(first.page, 'Turn on code help')).toBeVisible();
  expect(existsSync(join(project, 'ran'))).toBe(false);
  await first.page.keyboard.insertText('/* mine */');
  await expect(first.page.getByText('1 unsaved')).toBeVisible();
  await first.close();

  writeFiles(project, { 'src/Word.hx': wordClass('theirs') });
  const { page } = await launch(project);
  await showTab(page, 'Code');
  await expect(editorOf(page, 'Word.hx')).toContainText('/* mine */');
  await press(page, 'ControlOrMeta+S');
  await expect(page.getByText('so it was not saved')).toBeVisible();
  expect(read(project, 'src/Word.hx')).toBe(wordClass('theirs'));
  await button(page, 'Save mine').click();
  await expect.poll(() => read(project, 'src/Word.hx')).toContain('/* mine */');
  await expect(page.getByText('so it was not saved')).toBeHidden();
  await button(page, 'Turn on code help').click();
  await expect.poll(() => existsSync(join(project, 'ran'))).toBe(true);
});

test('Enter takes only a completion that was chosen, and a save keeps a stray byte', async ({ sandbox, launch }) => {
  sandbox.installHaxe('4.3.6');
  const bytes = (body: string) => Buffer.from(`${mainClass(body)}// \xa9 \xe4\xb8\x96\n`, 'latin1');
  const project = sandbox.project(wordApp('4.3.6', { 'src/Main.hx': bytes('var elsewhere = "";') }));
  const { page } = await launch(project);
  await quickOpen(page, 'Main.hx');
  await press(page, 'ArrowDown', 'ArrowDown', 'End');
  const typeUntilOffered = async (text: string, name: RegExp) => {
    await page.keyboard.type(text);
    await expect(page.getByRole('option', { name }).first()).toBeVisible();
    // The editor ignores keys for a list that has only just opened.
    await page.waitForTimeout(200);
  };
  await typeUntilOffered(' if (true) {} else', /^else/);
  await press(page, 'Enter');
  await typeUntilOffered('elsewh', /^elsewhere/);
  await press(page, 'Tab');
  await typeUntilOffered('.toUpp', /^toUpperCase/);
  await press(page, 'ArrowDown', 'Enter', 'ControlOrMeta+S');
  await expect
    .poll(() => readFileSync(join(project, 'src/Main.hx'), 'latin1').replace(/else\n\s+/, 'else\n'))
    .toBe(bytes('var elsewhere = ""; if (true) {} else\nelsewhere.toUpperCase').toString('latin1'));
});
