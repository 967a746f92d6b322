export { LogExcerpt } from './LogExcerpt';
export { clearLog } from './store';
