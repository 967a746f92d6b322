import { call } from '../../app/engine';
import { attempt } from '../../app/notices';
import { Dialog } from '../../ui/Dialog';
import { HookList } from './HookList';
import { useDownloads } from './store';

export default function HookDialog() {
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
