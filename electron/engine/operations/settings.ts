import { version } from '../../../package.json';
import type { About } from '../../../shared/contract/settings';
import { HaftError } from '../../../shared/errors';
import { maskSecrets } from '../../../shared/secrets';
import type { Settings } from '../../../shared/settings';
import { settingsSchema } from '../../../shared/settings';
import type { Context } from '../storage/context';
import { verboseLogFile } from '../storage/verbose-log';

const addressSettings = new Set(['mirror', 'registry']);

/** A value that the schema would replace by its default is refused. */
export function changeSettings({ settings }: Context, changes: Record<string, unknown>): Promise<Settings> {
  const parsed: Record<string, unknown> = settingsSchema.parse(changes);
  for (const [name, value] of Object.entries(changes)) {
    if (addressSettings.has(name) && !/^(https?:\/\/[^\s/]+\S*)?$/.test(String(value))) {
      const hint = 'Start it with https:// or http://, or leave it empty.';
      throw new HaftError('bad-setting', `${maskSecrets(String(value))} is not a web address.`, hint);
    }
    const isKept = typeof parsed[name] === typeof value && (typeof value === 'object' || parsed[name] === value);
    if (!Object.hasOwn(parsed, name) || !isKept)
      throw new HaftError('bad-setting', `The setting ${name} cannot be set to that.`, 'Choose another value.');
  }
  return settings.update(() => Object.fromEntries(Object.keys(changes).map((name) => [name, parsed[name]])));
}

export function aboutHaft({ settings, host: { platform, home, env }, layout }: Context): About {
  const mirrorVariable = env.HAFT_MIRROR ? maskSecrets(env.HAFT_MIRROR) : undefined;
  return { version, platform, home, settingsFile: settings.file, logFile: verboseLogFile(layout), mirrorVariable };
}
