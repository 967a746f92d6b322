import compare from 'semver/functions/compare.js';
import parse from 'semver/functions/parse.js';
import { byCodeUnit } from './format';

export const isPreview = (version: string): boolean => version.includes('-');

export const isSemanticVersion = (version: string): boolean => parse(version, { loose: true }) !== null;

/** Oldest first. What is not a semantic version sorts before all that are. */
export function compareVersions(a: string, b: string): number {
  const left = parse(a, { loose: true });
  const right = parse(b, { loose: true });
  if (left && right) return compare(left, right);
  return left ? 1 : right ? -1 : byCodeUnit(a, b);
}

export const newestFirst = (versions: readonly string[]): string[] =>
  [...versions].sort((a, b) => compareVersions(b, a));

/** The highest version that is not a preview, or failing that the highest. */
export function newestStable(versions: readonly string[]): string | undefined {
  const sorted = newestFirst(versions);
  return sorted.find((version) => !isPreview(version)) ?? sorted[0];
}

/** The versions that should not break what builds with this one. */
export const usualRange = (version = ''): string => `${/^0\.\d+|^\d+/.exec(version)?.[0] ?? '?'}.x`;
