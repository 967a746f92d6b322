import { HaftError } from '../../../shared/errors';
import { changeSettings, saveSettings, useSettings } from '../../app/settings';
import { Segmented } from '../../ui/Field';
import { SettingField } from '../../ui/SettingField';

function wholeNumber(text: string, most: number): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= most) return Number(text);
  throw new HaftError('bad-setting', `“${text}” cannot be used here.`, `Give a whole number from 1 to ${most}.`);
}

export default function ServerSettings() {
  const { serverStart, serverPort, serverTimeoutSeconds } = useSettings(({ settings }) => settings);
  const hints = {
    demand: 'It starts with the first build or completion.',
    open: "It starts when a project is shown. Viewing a Haxe file then runs that project's macros.",
    manual: 'Until you start it, builds run the compiler directly and there is no code help.',
  };
  return (
    <>
      <div className="field">
        <Segmented
          label="When the server starts"
          value={serverStart}
          options={{ demand: 'On demand', open: 'Automatically', manual: 'By hand' }}
          onChange={(value) => saveSettings({ serverStart: value })}
        />
        <p className="muted small">{hints[serverStart]}</p>
      </div>
      <SettingField
        label="Port for editors"
        hint="For `haft server`, and for a project whose Server panel has it turned on."
        value={String(serverPort)}
        save={(text) => changeSettings({ serverPort: wholeNumber(text, 65_535) })}
      />
      <SettingField
        label="Seconds before a silent server is restarted"
        hint="A build is given longer for as long as the compiler is computing."
        value={String(serverTimeoutSeconds)}
        save={(text) => changeSettings({ serverTimeoutSeconds: wholeNumber(text, 3600) })}
      />
    </>
  );
}
