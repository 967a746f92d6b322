import type { Configuration } from './project-file';
import { joinWords } from './words';

/** What a configuration adds to a build, in a few words each. */
export const flagsOf = ({ debug, defines = [], flags = [], env = {} }: Configuration): string[] => [
  ...(debug ? ['debug'] : []),
  ...defines.map((define) => `-D ${define}`),
  ...(flags.length > 0 ? [joinWords(flags)] : []),
  // A value may be a secret.
  ...Object.keys(env).map((name) => `${name}=…`),
];
