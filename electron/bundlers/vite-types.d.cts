import type { Plugin } from 'vite';

/** Builds hxml files that are entries or imports, with the project's pinned compiler and libraries. */
declare function haft(options?: { debug?: boolean; extra?: string | string[]; delayForNonJsBuilds?: number }): Plugin;

export = haft;
