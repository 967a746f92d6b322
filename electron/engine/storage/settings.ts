import { statSync } from 'node:fs';
import { join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { type Settings, settingsSchema } from '../../../shared/settings';
import type { EventBus } from '../system/events';
import type { JsonObject } from '../system/json';
import { withLock } from '../system/lock';
import type { Layout } from './layout';
import { defineRecord } from './records';
import { readOrSetAside } from './set-aside';

const record = defineRecord({ name: 'settings', of: 'user', format: 1 });

/** The user's settings file, shared by the window and every command line. Keys that it does not know are kept. */
export class SettingsStore {
  readonly file: string;
  private cached?: { stamp: string; settings: Settings };

  constructor(
    private readonly layout: Layout,
    private readonly events: EventBus,
  ) {
    this.file = record.file({ layout });
  }

  read(): Settings {
    const stats = statSync(this.file, { throwIfNoEntry: false });
    const stamp = `${stats?.ino}:${stats?.mtimeMs}:${stats?.size}`;
    if (this.cached?.stamp !== stamp) this.cached = { stamp, settings: settingsSchema.parse(this.readStored()) };
    return this.cached.settings;
  }

  async update(change: (current: Settings) => Partial<Settings>): Promise<Settings> {
    const settings = await withLock(join(this.layout.haftHome, 'settings.lock'), async () => {
      const stored = this.readStored();
      if (Number(stored.format) > record.format) {
        const message = `${this.file} was written by a newer Haft, so this one will not change it.`;
        throw new HaftError('settings-too-new', message, 'Update Haft, or set HAFT_HOME to another folder.');
      }
      const next = { ...stored, ...change(settingsSchema.parse(stored)) };
      record.write({ layout: this.layout }, next);
      return settingsSchema.parse(next);
    });
    this.events.emit('settings.changed', settings);
    return settings;
  }

  private readStored(): JsonObject {
    return readOrSetAside(this.file, this.events);
  }
}
