export { GoneProject } from './GoneProject';
export { Sidebar } from './Sidebar';
export { Welcome } from './Welcome';
