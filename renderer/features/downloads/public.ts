export { HookList } from './HookList';
export { downloadAll, fractionOf, useActiveTask, useDownloads } from './store';
