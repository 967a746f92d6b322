export { GoneProject } from './GoneProject';
export { Home } from './Home';
export { Sidebar } from './Sidebar';
