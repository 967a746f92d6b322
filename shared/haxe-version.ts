export const haxeAliases = ['stable', 'latest', 'nightly', 'edge'] as const;

export type HaxeVersionKind = 'release' | 'nightly' | 'alias' | 'path' | 'invalid';

/** Tells what the `version` of a .haxerc means. */
export function haxeVersionKind(version: string): HaxeVersionKind {
  if ((haxeAliases as readonly string[]).includes(version)) return 'alias';
  if (/^[0-9a-f]+$/i.test(version)) return 'nightly';
  if (/^(\.{0,2}[\\/]|[a-z]:[\\/])/i.test(version)) return 'path';
  return /^\w[\w.+-]*$/.test(version) ? 'release' : 'invalid';
}

/** A version short enough for a label: a folder shows its last part. */
export function haxeVersionLabel(version: string): string {
  return haxeVersionKind(version) === 'path' ? `…/${version.split(/[\\/]/).filter(Boolean).at(-1) ?? ''}` : version;
}
