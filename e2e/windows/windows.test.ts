import { describe } from 'vitest';
import { canTestWindows } from '../setup/windows';
import { childScenarios } from './children';
import { editorScenarios } from './editors';
import { everydayScenarios } from './everyday';
import { fileScenarios } from './files';
import { releaseScenarios } from './releases';
import { shimScenarios } from './shims';

// One file, so that Wine's machine is made once.
describe.skipIf(!canTestWindows)('on Windows', () => {
  describe('everyday work', everydayScenarios);
  describe('shims', shimScenarios);
  describe('children', childScenarios);
  describe('files', fileScenarios);
  describe('releases', releaseScenarios);
  describe('editors', editorScenarios);
});
