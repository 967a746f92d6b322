import type { BuildKind } from '../../../shared/contract/builds';

export function buildKindOf(file: string): BuildKind | undefined {
  if (file.endsWith('.hxml')) return 'hxml';
  if (/\.flow$/i.test(file)) return 'flow';
  return /\.(lime|xml|hxp|nmml)$/i.test(file) ? 'lime' : undefined;
}

/** The hxml that Haft writes beside a Lime or Flow project, for completions. */
export const completionFileOf = (file: string): string => `${file}.hxml`;

export const isCompletionFile = (file: string): boolean => /\.(lime|flow|xml|hxp|nmml)\.hxml$/i.test(file);

/** The desktop target of Lime and Flow on a system. */
export const desktopTarget = (platform: NodeJS.Platform): string =>
  ({ win32: 'windows', darwin: 'mac' })[platform as string] ?? 'linux';

export const mobileTargets = (platform: NodeJS.Platform): string[] =>
  platform === 'darwin' ? ['android', 'ios'] : ['android'];
