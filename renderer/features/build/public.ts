export { useBuildGuard } from './BuildToolbar';
export { ResultRow, StateIcon, WarmMark } from './ResultRow';
export { isBuilding, startBuild, useBuild } from './store';
