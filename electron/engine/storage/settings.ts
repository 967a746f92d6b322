import { statSync } from 'node:fs';
import { join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { type Settings, settingsSchema } from '../../../shared/settings';
import type { EventBus } from '../system/events';
import { writeAtomically } from '../system/files';
import type { JsonObject } from '../system/json';
import { withLock } from '../system/lock';
import { readOrSetAside } from './set-aside';

const formatVersion = 1;

/** The user's settings file, shared by the window and every command line. Keys that it does not know are kept. */
export class SettingsStore {
  readonly file: string;
  private cached?: { stamp: string; settings: Settings };

  constructor(
    private readonly folder: string,
    private readonly platform: NodeJS.Platform,
    private readonly events: EventBus,
  ) {
    this.file = join(folder, 'settings.json');
  }

  read(): Settings {
    const stats = statSync(this.file, { throwIfNoEntry: false });
    const stamp = `${stats?.ino}:${stats?.mtimeMs}:${stats?.size}`;
    if (this.cached?.stamp !== stamp) this.cached = { stamp, settings: settingsSchema.parse(this.readStored()) };
    return this.cached.settings;
  }

  async update(change: (current: Settings) => Partial<Settings>): Promise<Settings> {
    const settings = await withLock(join(this.folder, 'settings.lock'), async () => {
      const stored = this.readStored();
      if (Number(stored.format) > formatVersion) {
        const message = `${this.file} was written by a newer Haft, so this one will not change it.`;
        throw new HaftError('settings-too-new', message, 'Update Haft, or set HAFT_HOME to another folder.');
      }
      const next = { format: formatVersion, ...stored, ...change(settingsSchema.parse(stored)) };
      await writeAtomically(this.file, `${JSON.stringify(next, null, 2)}\n`, this.platform);
      return settingsSchema.parse(next);
    });
    this.events.emit('settings.changed', settings);
    return settings;
  }

  private readStored(): JsonObject {
    return readOrSetAside(this.file, this.events);
  }
}
