export { HashLinkDialog } from './HashLinkDialog';
export { NeedsHaxe } from './NeedsHaxe';
export { setChoosingHashLink, setVersionsOpen } from './store';
