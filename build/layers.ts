// Who may import whom. `npm run lint` enforces it; tests are exempt.

/** Each top folder, with the others that it may import. */
export const topFolders: Record<string, string[]> = {
  shared: [],
  electron: ['shared'],
  renderer: ['shared'],
};

/** Subfolders from the bottom up. Each may import those before it, and nothing else of its top folder. */
export const stacks: Record<string, string> = {
  'electron/engine': `system storage project formats toolchain sources cache graph install plan server build release shims code
plugins health workspace operations api`,
  renderer: 'ui app state features frame',
};

/** The faces call operations. Of the rest of the engine they take only types, and the plumbing in `system`. */
export const faces = {
  folders: ['electron/cli', 'electron/browser', 'electron/bundlers', 'electron/desktop', 'electron/engine/api'],
  mayCall: ['operations', 'api', 'system'],
  /** Editors start these all the time, so they load as little as they can. */
  fastPath: ['electron/cli/shims', 'electron/cli/quick.ts', 'electron/cli/output/explain.ts'],
};

/** Subfolders that stand side by side. Each is imported only through its public file. */
export const peers = { folder: 'renderer/features', publicFile: 'public' };

/** Packages that only some places may import. */
export const confinedPackages: [name: RegExp, places: string[]][] = [
  [/^electron$/, ['electron/desktop', 'electron/main.ts', 'electron/preload.ts']],
  [/^node:/, ['electron']],
  [/^react$/, ['renderer']],
];
