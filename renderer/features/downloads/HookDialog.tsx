import type { Hook } from '../../../shared/contract/tasks';
import { call } from '../../app/engine';
import { attempt } from '../../app/notices';
import { shortPath } from '../../app/settings';
import { Dialog } from '../../ui/Dialog';
import { useDownloads } from './store';

export function HookList({ hooks }: { hooks: Hook[] }) {
  return hooks.map(({ library, command, folder }) => (
    <div key={`${library} ${command}`} className="field">
      <p className="prose">
        <b>{library}</b> <span className="muted small">in {shortPath(folder)}</span>
      </p>
      <pre className="code-block">{command}</pre>
    </div>
  ));
}

export function HookDialog() {
  const question = useDownloads(({ questions }) => questions[0]);
  if (!question) return null;
  const answer = (run: boolean) => call('hooks.answer', { id: question.id, run });
  return (
    <Dialog
      key={question.id}
      isWide
      title="Run these scripts?"
      description="Libraries of this project ask for shell commands, which can do anything that you can. Run them only if you trust the project."
      cancelTitle="Skip scripts"
      confirm={{ title: 'Run scripts', run: () => answer(true) }}
      onClose={() => attempt(answer(false))}
    >
      <HookList hooks={question.hooks} />
    </Dialog>
  );
}
