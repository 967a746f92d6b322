import * as z from 'zod/mini';

export const pluginSettings = {
  /** The classes that run around each project's builds. A project's own files cannot turn one on. */
  buildPlugins: z.catch(z.array(z.object({ project: z.string(), module: z.string(), className: z.string() })), []),
};
