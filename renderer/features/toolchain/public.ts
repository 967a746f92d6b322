export { NeedsHaxe } from './NeedsHaxe';
export { setVersionsOpen } from './store';
