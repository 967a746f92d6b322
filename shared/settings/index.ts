import * as zod from 'zod/mini';
import { buildSettings } from './builds';
import { generalSettings } from './general';

/** Every field falls back to its default, so a missing or mistyped one never blocks the rest. */
export const settingsSchema = zod.object({ ...generalSettings, ...buildSettings });

export type Settings = zod.infer<typeof settingsSchema>;
