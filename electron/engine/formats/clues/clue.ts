import type { Need } from '../description';

/** A version that a file names for a library, or for the compiler under the name `haxe`. */
export type Clue = Pick<Need, 'name' | 'version' | 'subfolder' | 'by' | 'isOptional'>;

/** A kind of file that no build reads, and that says which versions the project was built with. */
export interface ClueSource {
  /** `path` counts from the project's root. */
  matches(path: string): boolean;
  /** The surest first. It runs nothing. */
  read(text: string, file: string): Omit<Clue, 'by'>[];
}

export const compilerName = 'haxe';

export const exactVersion = (value: unknown): string | undefined =>
  /^v?(\d+\.\d+\.\d+(-[\w.]+)?)$/.exec(String(value).trim())?.[1];

/** GitHub no longer speaks the git: protocol that old files name. */
export const gitVersion = (url: string, ref?: string): string =>
  `git:${url.replace(/^git:(?=\/\/github\.com)/, 'https:').replace(/\/+$/, '')}${ref ? `#${ref}` : ''}`;
