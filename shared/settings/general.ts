import * as z from 'zod/mini';

export const generalSettings = {
  theme: z.catch(z.enum(['system', 'light', 'dark']), 'system'),
  /** Empty means none. `HAFT_MIRROR` wins. */
  mirror: z.catch(z.string(), ''),
  sendTokensToMirror: z.catch(z.boolean(), false),
  /** The haxelib server for sources that name none. Empty means lib.haxe.org. */
  registry: z.catch(z.string(), ''),
  verboseLog: z.catch(z.boolean(), false),
  /** Known project folders, in the sidebar's order. */
  projects: z.catch(z.array(z.string()), []),
  lastProject: z.catch(z.string(), ''),
  /** Pane sizes and the like, by the name that the window gives them. */
  layout: z.catch(z.record(z.string(), z.union([z.number(), z.string(), z.boolean()])), {}),
};
