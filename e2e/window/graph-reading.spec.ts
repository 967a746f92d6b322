import { haxerc, pinText } from '../support/samples';
import { button, expect, showTab, test } from '../support/window';

test('among many build files, a library is found with every way to it, and the export is plain', async ({
  sandbox,
  launch,
}) => {
  const pin = (name: string, dependencies: string[] = []) => [
    `haxe_libraries/${name}.hxml`,
    pinText(name, '1.0.0', { dependencies }),
  ];
  const builds = Array.from({ length: 15 }, (_, index) => [
    `part${index}.hxml`,
    `-lib common\n${index === 0 ? '-lib one\n-lib two' : index === 9 ? '-lib rare' : ''}`,
  ]);
  const pins = [pin('common'), pin('one'), pin('two'), pin('rare'), pin('spare', ['below']), pin('below')];
  const { page } = await launch(
    sandbox.project({ '.haxerc': haxerc('4.3.6'), ...Object.fromEntries([...builds, ...pins]) }),
  );
  await showTab(page, 'Libraries');
  await expect(page.getByRole('row', { name: /^below/ })).toContainText('unused');

  await showTab(page, 'Graph');
  await page.getByRole('button', { name: /^common/ }).click();
  await button(page, 'Show all 15 ways').click();
  await expect(page.getByRole('complementary', { name: 'About common' }).getByText('→')).toHaveCount(15);
  await page.getByLabel('Find a library').fill('rare');
  await expect(page.getByText('1 found')).toBeVisible();

  const exported = page.evaluate(
    () =>
      new Promise<string>((resolve) => {
        HTMLAnchorElement.prototype.click = () => undefined;
        URL.createObjectURL = (blob) => {
          resolve((blob as Blob).text());
          return '';
        };
      }),
  );
  await button(page, 'Export as SVG').click();
  const svg = await exported;
  expect(svg).not.toMatch(/opacity="0\.(14|42)"/);
  expect(svg.match(/<text [^>]*textLength="[1-9]/g)).toHaveLength(svg.match(/<text /g)?.length ?? -1);
});
