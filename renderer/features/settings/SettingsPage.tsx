import './settings.css';
import { type ReactNode, useState } from 'react';
import { useFeatures } from '../../app/features-context';
import { copyText } from '../../app/notices';
import { changeSettings, saveSettings, shortPath, useSettings } from '../../app/settings';
import { useCall } from '../../app/use-call';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { Dialog } from '../../ui/Dialog';
import { Checkbox, Segmented } from '../../ui/Field';
import { SettingField } from '../../ui/SettingField';

function Section({ title, children }: { title: string; children: ReactNode }) {
  return (
    <section className="settings-section">
      <h2>{title}</h2>
      <div className="stack">{children}</div>
    </section>
  );
}

function LogDialog({ file, onClose }: { file: string; onClose(): void }) {
  const { value: text = '', failure } = useCall('settings.readLog', {});
  const footer = (
    <Button disabledReason={!text && 'The log is empty'} onClick={() => copyText(text, 'the log')}>
      Copy
    </Button>
  );
  return (
    <Dialog isWide title="Verbose log" description={file} footer={footer} onClose={onClose}>
      {failure ? (
        <Callout {...failure} />
      ) : (
        <pre className="code-block">{text || 'Nothing yet. Turn verbose logging on, then repeat what went wrong.'}</pre>
      )}
    </Dialog>
  );
}

export default function SettingsPage() {
  const { settings, about } = useSettings();
  const [isLogOpen, setLogOpen] = useState(false);
  const mirrorHint = about.mirrorVariable
    ? `\`HAFT_MIRROR\` is set to \`${about.mirrorVariable}\`, which wins over this.`
    : 'Every request for `https://HOST/PATH` goes to `MIRROR/HOST/PATH` instead.';
  return (
    <div className="scroll">
      <div className="page">
        <div>
          <h1>Settings</h1>
          <p className="muted small prose">
            Haft {about.version}. Changes are saved as you make them, in {shortPath(about.settingsFile)}
          </p>
        </div>
        <Section title="Theme">
          <Segmented
            label="Theme"
            value={settings.theme}
            options={{ system: 'System', light: 'Light', dark: 'Dark' }}
            onChange={(theme) => saveSettings({ theme })}
          />
        </Section>
        <Section title="Network">
          <SettingField
            label="Registry"
            placeholder="https://lib.haxe.org/"
            hint="The haxelib server for every library that names none of its own."
            value={settings.registry}
            save={(registry) => changeSettings({ registry })}
          />
          <SettingField
            label="Mirror"
            placeholder="None"
            hint={mirrorHint}
            value={settings.mirror}
            save={(mirror) => changeSettings({ mirror })}
          />
          <Checkbox
            checked={settings.sendTokensToMirror}
            hint="Only for a mirror that you trust with your private repositories."
            onChange={(sendTokensToMirror) => saveSettings({ sendTokensToMirror })}
          >
            Send tokens to the mirror
          </Checkbox>
        </Section>
        {useFeatures().map(
          ({ settings: section }) =>
            section && (
              <Section key={section.title} title={section.title}>
                <section.Component />
              </Section>
            ),
        )}
        <Section title="Troubleshooting">
          <div className="row">
            <div className="grow">
              <Checkbox
                checked={settings.verboseLog}
                hint="Records every request and failure, with tokens masked."
                onChange={(verboseLog) => saveSettings({ verboseLog })}
              >
                Verbose logging
              </Checkbox>
            </div>
            <Button onClick={() => setLogOpen(true)}>Open the log</Button>
          </div>
        </Section>
        {isLogOpen && <LogDialog file={shortPath(about.logFile)} onClose={() => setLogOpen(false)} />}
      </div>
    </div>
  );
}
