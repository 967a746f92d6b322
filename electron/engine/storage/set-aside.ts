import { renameSync } from 'node:fs';
import { errorCode, HaftError } from '../../../shared/errors';
import type { EventBus } from '../system/events';
import { type JsonObject, readJsonObject } from '../system/json';

/** Reads one of the user's stored files. A damaged one is renamed, with a warning, so that it is never overwritten. */
export function readOrSetAside(file: string, events: EventBus): JsonObject {
  try {
    return readJsonObject(file) ?? {};
  } catch (damage) {
    if (!(damage instanceof HaftError)) throw damage;
    const kept = file.replace(/\.json$/, `.damaged-${Date.now()}.json`);
    try {
      renameSync(file, kept);
    } catch (error) {
      // Another Haft has just set it aside.
      if (errorCode(error) === 'ENOENT') return {};
      throw error;
    }
    const hint = `Haft goes on without it. The damaged file is kept as ${kept}.`;
    events.emit('warning', { code: 'settings-damaged', message: damage.message, hint });
    return {};
  }
}
