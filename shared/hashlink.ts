/** Those with a Windows build, newest first. A later one can be chosen by its number. */
export const hashLinkReleases = ['1.15', '1.14', '1.13', '1.12', '1.11', '1.10'] as const;

/** `1.15` and `1.15.0` are one release. Anything else is no release's name. */
export const hashLinkReleaseOf = (choice: string): string | undefined => /^(\d+\.\d+)(\.0)?$/.exec(choice)?.[1];

export const hashLinkSources = {
  release: 'Downloaded by Haft',
  folder: 'From the chosen folder',
  path: 'On PATH',
  lime: 'From Lime',
} as const;

export interface HashLink {
  source: keyof typeof hashLinkSources;
  /** The `hl` program, which may have yet to be downloaded. */
  program: string;
  isThere: boolean;
  /** Known only of a release, since anything else would have to be run to tell. */
  version?: string;
}

export interface HashLinkStatus {
  found?: HashLink;
  /** A release or a folder. */
  choice?: string;
  /** Whether a build file of the project makes HashLink bytecode. */
  isNeeded: boolean;
  /** Whether releases are published for this system. */
  canDownload: boolean;
  /** How to get one here. */
  hint: string;
}
