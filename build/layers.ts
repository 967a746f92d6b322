// Who may import whom. `npm run lint` enforces it; tests are exempt.

/** Each top folder, with the others that it may import. */
export const topFolders: Record<string, string[]> = {
  shared: [],
  electron: ['shared'],
  renderer: ['shared'],
};

/** Subfolders from the bottom up. Each may import those before it, and nothing else of its top folder. */
export const stacks: Record<string, string> = {
  'electron/engine': `system storage project formats toolchain sources cache graph install plan server build shims code
plugins health workspace operations api`,
  renderer: 'ui app state features frame',
};

/** Subfolders that stand side by side. Each is imported only through its public file. */
export const peers = { folder: 'renderer/features', publicFile: 'public' };

/** Packages that only some places may import. */
export const confinedPackages: [name: RegExp, places: string[]][] = [
  [/^electron$/, ['electron/desktop', 'electron/main.ts', 'electron/preload.ts']],
  [/^node:/, ['electron']],
  [/^react$/, ['renderer']],
];
