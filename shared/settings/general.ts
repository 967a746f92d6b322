import * as zod from 'zod/mini';

export const generalSettings = {
  theme: zod.catch(zod.enum(['system', 'light', 'dark']), 'system'),
  /** Empty means none. `HAFT_MIRROR` wins. */
  mirror: zod.catch(zod.string(), ''),
  sendTokensToMirror: zod.catch(zod.boolean(), false),
  /** The haxelib server for sources that name none. Empty means lib.haxe.org. */
  registry: zod.catch(zod.string(), ''),
  verboseLog: zod.catch(zod.boolean(), false),
  lastProject: zod.catch(zod.string(), ''),
  /** Pane sizes and the like, by the name that the window gives them. */
  layout: zod.catch(zod.record(zod.string(), zod.union([zod.number(), zod.string(), zod.boolean()])), {}),
};
