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
  const done = await attempt(call('editor.setUpVsCode', { project }));
  if (!done) return;
  const keys = listWords(done.changed.map((key) => `\`${key}\``));
  notify({
    tone: 'success',
    message: keys ? `Set ${keys} in \`${done.file}\`.` : 'VS Code is set up already.',
    hint: done.isWorkspace ? `Open \`${done.file}\` in VS Code, as Open in editor does.` : undefined,
  });
}
