import * as z from 'zod/mini';
import { generalSettings } from './general';

/** Every field falls back to its default, so a missing or mistyped one never blocks the rest. */
export const settingsSchema = z.object({ ...generalSettings });

export type Settings = z.infer<typeof settingsSchema>;
