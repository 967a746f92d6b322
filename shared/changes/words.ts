import { commandLine } from '../command-line';
import type { Changelog, PatchClash } from '../contract/inside';

export const changelogSourceWords = ({ source, file }: Changelog): string =>
  ({ file: `From ${file}`, registry: "From the registry's notes", commits: 'From its commits' })[source];

export const changelogText = ({ entries }: Changelog): string =>
  entries
    .map(({ title, text }) => (text ? `## ${title}\n\n${text}` : `- ${title}`))
    .join(entries.some(({ text }) => text) ? '\n\n' : '\n');

export const describePatchClash = ({ name, version, file, line, theirs }: PatchClash): string =>
  theirs === undefined
    ? `${name} ${version} no longer has the original of ${file}.`
    : `${file}:${line} clashes with ${name} ${version}.`;

export const clashAdvice = (name: string): string =>
  `Use \`--mark-clashes\` with \`haft update\` or \`haft add\` to go on with both sides marked in the file, or drop the patch with ${commandLine('haft unpatch', name)}.`;

/** Both sides, as git would mark them. */
export function markedClash({
  name,
  version,
  mine,
  theirs = '',
}: Pick<PatchClash, 'name' | 'version' | 'mine' | 'theirs'>): string {
  return `<<<<<<< your patch\n${mine}=======\n${theirs}>>>>>>> ${name} ${version}\n`;
}
