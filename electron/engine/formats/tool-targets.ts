/** The hxml that Haft writes beside a project that a tool builds, for completions. */
export const completionFileOf = (file: string): string => `${file}.hxml`;

/** The desktop target of Lime and Flow on a system. */
export const desktopTarget = (platform: NodeJS.Platform): string =>
  ({ win32: 'windows', darwin: 'mac' })[platform as string] ?? 'linux';

export const mobileTargets = (platform: NodeJS.Platform): string[] =>
  platform === 'darwin' ? ['android', 'ios'] : ['android'];
