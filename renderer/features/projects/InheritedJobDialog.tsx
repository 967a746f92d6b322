import { call } from '../../app/engine';
import { attempt } from '../../app/notices';
import { shortPath } from '../../app/settings';
import { useJobs } from '../../state/jobs';
import { Dialog } from '../../ui/Dialog';
import { ProgressLine } from '../../ui/ProgressLine';

/** For a clone or a new project whose own dialog went with a reload of the page. */
export function InheritedJobDialog() {
  const job = useJobs(({ jobs, inherited }) =>
    inherited.map((id) => jobs[id]).find((one) => one?.kind === 'clone' || one?.kind === 'create'),
  );
  if (!job) return null;
  return (
    <Dialog
      title={job.title}
      description={shortPath(job.detail)}
      cancelTitle="Cancel"
      onClose={() => attempt(call('tasks.cancel', { id: job.id }))}
    >
      <ProgressLine
        label={`Progress of ${job.title.toLowerCase()}`}
        step={job.step}
        fraction={job.totalBytes && job.bytes}
      />
    </Dialog>
  );
}
