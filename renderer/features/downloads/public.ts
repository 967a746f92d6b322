export { HookList } from './HookList';
export { downloadAll, fractionOf, useActiveTask, useDownloads, useTasksOf } from './store';
