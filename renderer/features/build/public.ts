export { useBuildGuard } from './BuildToolbar';
export { ResultRow } from './ResultRow';
export { isBuilding, startBuild, useBuild } from './store';
