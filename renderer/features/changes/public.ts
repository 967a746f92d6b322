export { showChanges, showPatchDiff } from './store';
