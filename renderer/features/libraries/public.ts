export { ChangeRow, HaxeChangeRow } from './ChangeRow';
export { CureButton } from './CureButton';
export { DriftNotice, ImportCard, ImportSlate, useImportOffer } from './ImportOffer';
export { LibraryDetails } from './LibraryDetails';
export { openDialog, preview, revive } from './store';
export { changeTones, toneOfMark } from './tones';
