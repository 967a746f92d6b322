import { basename } from 'node:path';
import { toolDriver } from './tool-driver';

export const nmeDriver = toolDriver({
  verbs: { build: 'build', launch: 'run', clean: 'clean', update: 'update' },
  arguments: ({ file, debug }, target) => [basename(file), ...target, ...(debug ? ['-debug'] : [])],
  programArguments: (args) => (args.length > 0 ? ['-args', ...args] : []),
});
