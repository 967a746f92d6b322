export { useBuildGuard } from './BuildToolbar';
export { ResultRow, StateIcon } from './ResultRow';
export { isBuilding, startBuild, useBuild } from './store';
