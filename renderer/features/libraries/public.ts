export { ChangeRow, HaxeChangeRow } from './ChangeRow';
export { DriftNotice, ImportCard, ImportSlate, useImportOffer } from './ImportOffer';
export { LibraryDetails } from './LibraryDetails';
export { openDialog, preview } from './store';
export { changeTones, toneOfMark } from './tones';
