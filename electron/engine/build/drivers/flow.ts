import { basename } from 'node:path';
import { toolDriver } from './tool-driver';

export const flowDriver = toolDriver({
  verbs: { build: 'build', launch: 'launch', clean: 'clean', display: 'info' },
  arguments: ({ file, debug }, target, action) => [
    ...[...target, '--project', basename(file)],
    ...(debug ? ['--debug'] : []),
    ...(action === 'display' ? ['--hxml'] : []),
  ],
});
