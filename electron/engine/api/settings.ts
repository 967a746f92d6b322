import { version } from '../../../package.json';
import type { HandlersOf } from '../../../shared/contract/call';
import type { settingsCalls } from '../../../shared/contract/settings';
import { HaftError } from '../../../shared/errors';
import { maskSecrets } from '../../../shared/secrets';
import { type Settings, settingsSchema } from '../../../shared/settings';
import { verboseLogFile } from '../storage/verbose-log';
import { readText } from '../system/text';
import type { Session } from './session';

const addressSettings = new Set(['mirror', 'registry']);

function checkChanges(changes: Record<string, unknown>): Partial<Settings> {
  const parsed: Record<string, unknown> = settingsSchema.parse(changes);
  for (const [name, value] of Object.entries(changes)) {
    if (addressSettings.has(name) && !/^(https?:\/\/[^\s/]+\S*)?$/.test(String(value))) {
      throw new HaftError(
        'bad-setting',
        `${maskSecrets(String(value))} is not a web address.`,
        'Start it with https:// or http://, or leave it empty.',
      );
    }
    if (
      !Object.hasOwn(parsed, name) ||
      typeof parsed[name] !== typeof value ||
      (typeof value !== 'object' && parsed[name] !== value)
    ) {
      throw new HaftError('bad-setting', `The setting ${name} cannot be set to that.`, 'Choose another value.');
    }
  }
  return Object.fromEntries(Object.keys(changes).map((name) => [name, parsed[name]]));
}

export function settingsHandlers({ context }: Session): HandlersOf<typeof settingsCalls> {
  const { settings, host, layout } = context;
  const logFile = verboseLogFile(layout);
  return {
    'settings.read': () => {
      const mirrorVariable = host.env.HAFT_MIRROR ? maskSecrets(host.env.HAFT_MIRROR) : undefined;
      const about = {
        version,
        platform: host.platform,
        home: host.home,
        settingsFile: settings.file,
        logFile,
        mirrorVariable,
      };
      return { settings: settings.read(), about };
    },
    'settings.write': ({ changes }) => settings.update(() => checkChanges(changes)),
    'settings.readLog': () => readText(logFile)?.slice(-200_000) ?? '',
  };
}
