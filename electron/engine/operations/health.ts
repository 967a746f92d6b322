export { examine } from '../health';
