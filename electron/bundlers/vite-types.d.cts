import type { Plugin } from 'vite';

interface Options {
  /** Adds `-debug`. */
  debug?: boolean;
  /** More compiler arguments. In text, quotes group words. */
  extra?: string | string[];
  /** Milliseconds to wait after a build for another target, so that a server can restart before the page reloads. */
  delayForNonJsBuilds?: number;
  /** More files and folders whose change calls for a build. */
  watch?: string | string[];
  /** Builds through the compilation server that is running at this port, or `HOST:PORT`. */
  server?: number | string;
  /** Keeps the compiler's warnings from the bundler. */
  ignoreWarnings?: boolean;
  /** Gives what macros print to the bundler as a warning. */
  emitStdoutAsWarning?: boolean;
  /** Prints the compiler's command line. */
  logCommand?: boolean;
  /** Writes `OUTPUT.stats.json` and `OUTPUT.stats.html`, where `-js` names OUTPUT. It needs haxe-modular. */
  sizeReport?: boolean;
}

/** Builds hxml files that are entries or imports, with the project's pinned compiler and libraries. */
declare function haft(options?: Options): Plugin;

export = haft;
