export { HashLinkDialog } from './HashLinkDialog';
export { NeedsHaxe } from './NeedsHaxe';
export { setVersionsOpen } from './store';
