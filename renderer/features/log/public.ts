export { LogBuffer } from './buffer';
export { LogTools } from './LogActions';
export { LogExcerpt } from './LogExcerpt';
export { LogView } from './LogView';
export { clearLog } from './store';
