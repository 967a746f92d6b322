import { loadBundle } from '../load-bundle';

// Editors and build tools start the shims all the time, so they have a small bundle, and all else is in a second one.
const args = process.argv.slice(2);
const use = ['haxe', 'haxelib', 'download'].find((name) => name === args[0]) ?? 'other';

loadBundle<typeof import('./quick')>('quick', use).run(args, () => loadBundle('rest', use));
