import type { BundleOutcome, Disagreement, LockOutcome } from './contract/lock';
import { count, formatBytes, listWords } from './format';

export function describeDisagreements(disagreements: readonly Disagreement[], mostTold: number): string {
  const told = disagreements.slice(0, mostTold).map(({ message }) => message);
  if (disagreements.length > mostTold) told.push(`They disagree on ${disagreements.length - mostTold} more.`);
  return told.join(' ');
}

export const describeBundle = ({ file, bytes, tools, libraries }: BundleOutcome): string =>
  `Wrote ${file} (${formatBytes(bytes)}), with ${listWords([...tools, count(libraries, 'library', 'libraries')])}.`;

export const leftOutLines = (leftOut: LockOutcome['leftOut']): string[] =>
  leftOut.map(({ name, reason }) => `Left out ${name}: ${reason}.`);
