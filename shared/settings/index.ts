import * as zod from 'zod/mini';
import { buildSettings } from './builds';
import { generalSettings } from './general';
import { pluginSettings } from './plugins';

/** Every field falls back to its default, so a missing or mistyped one never blocks the rest. */
export const settingsSchema = zod.object({ ...generalSettings, ...buildSettings, ...pluginSettings });

export type Settings = zod.infer<typeof settingsSchema>;
