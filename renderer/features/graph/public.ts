export { showMode, useChangedPins } from './store';
