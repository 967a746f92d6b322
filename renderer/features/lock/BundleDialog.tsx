import { useState } from 'react';
import { isActive } from '../../../shared/contract/tasks';
import { type Failure, HaftError } from '../../../shared/errors';
import { count } from '../../../shared/format';
import { describeBundle } from '../../../shared/lock-words';
import { call } from '../../app/engine';
import { attempt, dismissFailure, notify } from '../../app/notices';
import { shortPath } from '../../app/settings';
import { isDesktop } from '../../app/transport';
import { cancelJob } from '../../state/jobs';
import { Button } from '../../ui/Button';
import { Dialog } from '../../ui/Dialog';
import { TextField } from '../../ui/Field';
import { ProgressLine } from '../../ui/ProgressLine';
import { fractionOf, useTasksOf } from '../downloads/public';
import { type BundleRequest, describeLeftOut, openBundleDialog, useLock } from './store';

function requireNone([first, ...others]: readonly Failure[]): void {
  const more = others.length > 0 ? ` The log has ${count(others.length, 'more failure')}.` : '';
  if (first) throw HaftError.from({ ...first, message: first.message + more });
}

async function write(project: string, file: string): Promise<void> {
  const outcome = await call('bundle.write', { project, file });
  const { failures, leftOut } = outcome;
  requireNone(failures);
  const message = describeBundle({ ...outcome, file: shortPath(outcome.file) });
  notify({ tone: leftOut.length > 0 ? 'warning' : 'success', message, hint: describeLeftOut(leftOut) });
}

async function restore(project: string, file: string): Promise<void> {
  const { failures, downloaded } = await call('bundle.restore', { project, file });
  requireNone(failures);
  dismissFailure(project);
  const message = downloaded > 0 ? `Restored ${count(downloaded, 'item')} from the bundle.` : 'Nothing is missing.';
  notify({ tone: 'success', message });
}

const actions = {
  write: {
    title: 'Write a bundle',
    description:
      "It holds the pinned libraries and this system's compiler and Neko. What is missing is downloaded first.",
    confirm: 'Write',
    run: write,
  },
  restore: {
    title: 'Restore from a bundle',
    description: 'All of it is checked before anything is installed. No network is needed.',
    confirm: 'Restore',
    run: restore,
  },
};

function Progress({ project }: { project: string }) {
  const task = useTasksOf(project).find(isActive);
  const step = task ? `${task.step}: ${task.title}` : 'Checking the cache';
  return <ProgressLine label="Progress of the bundle" step={step} fraction={task && fractionOf(task)} />;
}

function Form({ project, action }: BundleRequest) {
  const { title, description, confirm, run } = actions[action];
  const [file, setFile] = useState(`${project}-bundle.tgz`);
  const close = () => openBundleDialog(undefined);
  const browse = async () => {
    const chosen = await attempt(call('desktop.chooseFile', { title, path: file, isNew: action === 'write' }));
    setFile(chosen ?? file);
  };
  return (
    <Dialog
      title={title}
      description={description}
      confirm={{
        title: confirm,
        run: () => run(project, file.trim()).then(close),
        disabledReason: file.trim() === '' && 'Name a file',
      }}
      whileBusy={<Progress project={project} />}
      onClose={() => cancelJob('bundle', project).then(close)}
    >
      <TextField label="File" value={file} onChange={setFile}>
        {isDesktop && <Button onClick={browse}>Browse…</Button>}
      </TextField>
    </Dialog>
  );
}

export default function BundleDialog() {
  const request = useLock((state) => state.dialog);
  return request ? <Form {...request} /> : null;
}
