export { HookList } from './HookList';
export { downloadAll, fractionOf, notifyOfDownload, useActiveTask, useDownloads, useTasksOf } from './store';
