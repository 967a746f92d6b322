import type { ChangelogEntry } from '../contract/inside';
import { splitLines } from '../hxml';
import { compareVersions } from '../versions';

export const isChangelogName = (name: string): boolean =>
  /^(change[-_]?log|changes|history|news|release[-_ ]?notes|releases)(\.(md|markdown|txt|rst))?$/i.test(name);

interface Section extends ChangelogEntry {
  /** With all three numbers. Absent for what has not been released. */
  version?: string;
}

const date = /\b(\d{4}[-./]\d\d?[-./]\d\d?|\d\d?[-./]\d\d?[-./]\d{4})\b/g;
const number = /v?\.?(\d+\.\d+)(\.\d+)?(-(?:alpha|beta|rc|pre|preview|dev)[\w.]*)?(?![\w.]*\w)/.source;
/** A heading may have the library's name, or "Version", before its number. */
const inHeading = new RegExp(`^\\W*(?:[\\w.-]+:? )??\\W*${number}`, 'i');
/** A plain line counts only if it has nothing after the number but a date or a remark. */
const inPlainLine = new RegExp(`^[^\\w\\s*+-]*[\\s:*-]*(?:version |release )?${number}\\W*($|[(:[]|- )`, 'i');

const levelOf = (line: string) => /^ *(#*)/.exec(line)?.[1]?.length ?? 0;

/** `level` is that of the last version's heading. Below it, `### Haxe 4.3 support` names no version of the library. */
function headingIn(line: string, next: string, level: number): Omit<Section, 'text'> | undefined {
  const marked = /^ {0,3}#{1,6}\s*(.*?)[\s#]*$/.exec(line)?.[1] ?? (/^(-{3,}|={3,})\s*$/.test(next) ? line : undefined);
  if (marked === undefined && /^(\s|[*+-]\s)/.test(line)) return undefined;
  const title = (marked ?? line).replace(/\[([^\]]*)\]\([^)]*\)/g, '$1').trim();
  const [, major, patch = '.0', preview = ''] =
    (marked === undefined || levelOf(line) > level ? inPlainLine : inHeading).exec(title.replace(date, '')) ?? [];
  if (major) return { title, version: major + patch + preview };
  return marked && /^\W*(unreleased|upcoming|next|head|master|dev)\W*($|\()/i.test(title) ? { title } : undefined;
}

function sectionsOf(text: string): Section[] {
  const sections: Section[] = [];
  const lines = splitLines(text);
  let level = Number.POSITIVE_INFINITY;
  let isCode = false;
  let isUnderHeading = false;
  lines.forEach((line, index) => {
    if (/^\s*(```|~~~)[^`]*$/.test(line)) isCode = !isCode;
    const heading = isCode || line.length > 200 ? undefined : headingIn(line, lines[index + 1] ?? '', level);
    if (heading) level = levelOf(line) || 2;
    const last = sections.at(-1);
    if (heading) sections.push({ ...heading, text: '' });
    else if (last && !(isUnderHeading && /^[-=]{3,}\s*$/.test(line))) last.text += `${line}\n`;
    isUnderHeading = heading !== undefined;
  });
  return sections.map((section) => ({ ...section, text: section.text.replace(/^\s*\n/, '').trimEnd() }));
}

const releaseOf = (version: string) => version.replace(/-.*/, '');

/**
 * What a changelog says of the versions after `from`, up to `to`. The notes of a preview are often under its release's
 * number. With `older`, which is the changelog at `from`, what has not been released counts too, if it is new.
 */
export function changelogBetween(text: string, from: string, to: string, older?: string): ChangelogEntry[] {
  const known = new Set(sectionsOf(older ?? '').map((section) => section.text));
  const isWanted = ({ version, text: own }: Section) => {
    if (!version || compareVersions(version, to) > 0)
      return version === releaseOf(to) || (older !== undefined && !known.has(own));
    return compareVersions(version, from) > 0;
  };
  return sectionsOf(text)
    .filter((section) => (section.version || section.text) && isWanted(section))
    .map(({ title, text: own }) => ({ title, text: own }));
}
