export { controlServer, isServerUp, useIsServerUp } from './store';
