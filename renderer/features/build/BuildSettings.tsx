import { defaultBuildPatterns } from '../../../shared/settings/builds';
import { splitWords } from '../../../shared/words';
import { changeSettings, saveSettings, useSettings } from '../../app/settings';
import { useCall } from '../../app/use-call';
import { Checkbox } from '../../ui/Field';
import { SettingField } from '../../ui/SettingField';

export default function BuildSettings() {
  const { settings } = useSettings();
  const detected = useCall('editor.detect', {}).value;
  return (
    <>
      <SettingField
        label="Files that default mode looks for"
        hint="In this order, in any letter case. Leave it empty for the usual ones."
        value={settings.buildPatterns.map((pattern) => (pattern.includes(' ') ? `"${pattern}"` : pattern)).join(' ')}
        save={(text) => changeSettings({ buildPatterns: text ? splitWords(text) : defaultBuildPatterns })}
      />
      <Checkbox
        checked={settings.severalBuildFiles === 'ask'}
        hint="Otherwise the first is taken."
        onChange={(asks) => saveSettings({ severalBuildFiles: asks ? 'ask' : 'first' })}
      >
        Ask when several files match
      </Checkbox>
      <Checkbox
        checked={settings.nekoCheck}
        hint="Finds calls on a Dynamic value that lose `this`. It runs in the background."
        onChange={(nekoCheck) => saveSettings({ nekoCheck })}
      >
        Check each good Neko build
      </Checkbox>
      <SettingField
        label="Editor for problems and links"
        placeholder={detected ? `${detected} (detected)` : 'The Code view (no editor was detected)'}
        hint="A command with `{file}`, `{line}` and `{column}`, or `haft` for the Code view."
        value={settings.editor}
        save={(editor) => changeSettings({ editor })}
      />
      <Checkbox
        checked={settings.arrowSignatures}
        hint="`a:Int -> b:String -> Bool` instead of `(a:Int, b:String):Bool`."
        onChange={(arrowSignatures) => saveSettings({ arrowSignatures })}
      >
        Write signatures with arrows
      </Checkbox>
    </>
  );
}
