import * as zod from 'zod/mini';

export const pluginSettings = {
  /** The classes that run around each project's builds. A project's own files cannot turn one on. */
  buildPlugins: zod.catch(
    zod.array(zod.object({ project: zod.string(), module: zod.string(), className: zod.string() })),
    [],
  ),
};
