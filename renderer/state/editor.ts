import { listWords } from '../../shared/format';
import { call } from '../app/engine';
import { showPage, showView } from '../app/navigation';
import { attempt, notify } from '../app/notices';
import { useSettings } from '../app/settings';

export async function openProjectInEditor(project: string): Promise<void> {
  if (useSettings.getState().settings.editor === 'haft') return showView('code');
  await attempt(async () => {
    const editor = await call('editor.openProject', { project });
    notify(
      editor
        ? { tone: 'success', message: `Opened in ${editor}.` }
        : {
            tone: 'warning',
            message: 'Haft found no editor on this machine.',
            hint: "Give your editor's command in Settings, or use the Code view.",
            action: { title: 'Settings', run: () => showPage('settings') },
          },
    );
  });
}

export async function setUpVsCode(project: string): Promise<void> {
  const changed = await attempt(call('editor.setUpVsCode', { project }));
  if (!changed) return;
  notify(
    changed.length > 0
      ? {
          tone: 'success',
          message: `Set ${listWords(changed.map((key) => `\`${key}\``))}.`,
          hint: '`.vscode/settings.json` now names paths on this machine.',
        }
      : { tone: 'success', message: 'VS Code is set up already.' },
  );
}
