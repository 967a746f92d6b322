import { expect, test } from 'vitest';
import { layerViolations } from './layer-violations';

test.for([
  ['electron/engine/system/a.ts', "import type {\n  A,\n} from '../project/a';", 'system may import only system'],
  ['electron/engine/project/deep/a.ts', "await import('../../libraries/plan');", 'project may import only'],
  ['electron/engine/api/a.ts', "export { a } from '../../cli/a';", 'api may import only'],
  ['electron/engine/novel/a.ts', "import { a } from '../system/a';", 'has no place in build/layers.ts'],
  ['electron/cli/a.ts', "import { app } from 'electron';", 'only electron/desktop'],
  ['shared/a.ts', "import { join } from 'node:path';", 'only electron may'],
  ['renderer/app/a.ts', "import { a } from '../../electron/engine/api';", 'renderer may not import electron'],
  ['renderer/ui/A.tsx', "import '../app/theme.css';", 'ui may import only ui'],
  ['renderer/features/log/a.ts', "import { a } from '../build/store';", 'only through its public.ts'],
])('%s is caught at %s', ([file = '', text = '', reason = '']) => {
  expect(layerViolations({ [file]: text })).toEqual([expect.stringContaining(reason)]);
});

test('features may use each other through their public files, but not in a circle', () => {
  const using = (name: string) => `import { a } from '../${name}/public';`;
  const chain = { 'renderer/features/a/x.ts': using('b'), 'renderer/features/b/x.ts': using('c') };
  expect(layerViolations(chain)).toEqual([]);
  expect(layerViolations({ ...chain, 'renderer/features/c/y.ts': using('a') })).toEqual([
    'renderer/features has a cycle: a → b → c → a.',
  ]);
});
