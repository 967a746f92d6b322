export { useBuildGuard } from './BuildToolbar';
export { ResultRow, StateIcon, WarmMark } from './ResultRow';
export { isBuilding, showResult, startBuild, useBuild, useResult } from './store';
