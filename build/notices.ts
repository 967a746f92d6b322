import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

function noticeOf(folder: string): { title: string; text: string } {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
    .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim());
  if (!license && texts.length === 0) throw new Error(`${name} states no licence, so it cannot be bundled.`);
  const text = texts.join('\n\n') || `Its package names the ${license} licence, and holds no copy of the text.`;
  return { title: `${name} ${version}${license ? ` (${license})` : ''}`, text };
}

/** The licences of the packages that these bundled files come from. */
export function thirdPartyNotices(files: Iterable<string>): string {
  const packageOf = (file: string) =>
    /^[^\0]*\/node_modules\/(@[^/]+\/)?[^/.][^/]*/.exec(file.replaceAll('\\', '/'))?.[0];
  const folders = new Set([...files].flatMap((file) => packageOf(file) ?? []));
  const rule = '='.repeat(80);
  const notices = [...folders].map(noticeOf).map(({ title, text }) => `${rule}\n${title}\n${rule}\n\n${text}`);
  return `${['Haft includes these packages, each under its own licence.', ...[...new Set(notices)].sort()].join('\n\n')}\n`;
}
