import { expect, test } from 'vitest';
import { layerViolations } from './layer-violations';

test.for([
  ['electron/engine/system/a.ts', "import type {\n  A,\n} from '../project/a';", 'system may import only system'],
  ['electron/engine/project/deep/a.ts', "await import('../../plan');", 'project may import only'],
  ['electron/engine/api/a.ts', "export { a } from '../../cli/a';", 'api may import only'],
  ['electron/engine/novel/a.ts', "import { a } from '../system/a';", 'has no place in build/layers.ts'],
  ['electron/cli/a.ts', "import { app } from 'electron';", 'only electron/desktop'],
  ['electron/cli/a.ts', "import { a } from '../engine/plan/apply';", 'a face may call only operations'],
  ['shared/a.ts', "import { join } from 'node:path';", 'only electron may'],
  ['renderer/app/a.ts', "import { a } from '../../electron/engine/api';", 'renderer may not import electron'],
  ['renderer/ui/A.tsx', "import '../app/theme.css';", 'ui may import only ui'],
  ['renderer/features/log/a.ts', "import { a } from '../build/store';", 'only through its public.ts'],
])('%s is caught at %s', ([file = '', text = '', reason = '']) => {
  expect(layerViolations({ [file]: text })).toEqual([expect.stringContaining(reason)]);
});

test.for(['renderer/features', 'electron/engine/plan/deep', 'shared'])('folders in %s may form no circle', (top) => {
  const using = (name: string) => `import type { A } from '../${name}/public';`;
  const chain = { [`${top}/a/public.ts`]: using('b'), [`${top}/b/public.ts`]: using('c'), [`${top}/c/public.ts`]: '' };
  expect(layerViolations(chain)).toEqual([]);
  expect(layerViolations({ ...chain, [`${top}/c/other.ts`]: using('a') })).toContain(
    `These import each other in a circle: ${top}/a/ → ${top}/b/ → ${top}/c/ → ${top}/a/.`,
  );
});

test('a folder may not import the file beside it that imports it', () => {
  const sources = { 'shared/a.ts': "import './b';", 'shared/b/index.ts': "import '../a';" };
  expect(layerViolations(sources)).toEqual([expect.stringContaining('shared/b/ → shared/a.ts → shared/b/')]);
});
