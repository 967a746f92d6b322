import * as zod from 'zod/mini';
import type { Settings } from '../settings';
import { defineCall } from './call';

export interface About {
  version: string;
  platform: string;
  home: string;
  settingsFile: string;
  logFile: string;
  /** `HAFT_MIRROR`, which overrides the setting. */
  mirrorVariable?: string;
}

export const settingsCalls = {
  'settings.read': defineCall({}).returns<{ settings: Settings; about: About }>(),
  'settings.write': defineCall({ changes: zod.record(zod.string(), zod.unknown()) }).returns<Settings>(),
  'settings.readLog': defineCall({}).returns<string>(),
};

export interface SettingsEvents {
  'settings.changed': Settings;
}
