import { FilePen } from 'lucide-react';
import { useState } from 'react';
import { type ChangeRequest, type Clash, isEmptyPlan, type Plan } from '../../../shared/contract/libraries';
import { isActive } from '../../../shared/contract/tasks';
import { count, listWords } from '../../../shared/format';
import { changeCount } from '../../../shared/pins/changes';
import { call } from '../../app/engine';
import { notify } from '../../app/notices';
import { useCall } from '../../app/use-call';
import { cancelJob } from '../../state/jobs';
import { Loading } from '../../ui/BlankSlate';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { Dialog } from '../../ui/Dialog';
import { Checkbox, Segmented } from '../../ui/Field';
import { Prose } from '../../ui/Prose';
import { startBuild } from '../build/public';
import { HookList, useDownloads } from '../downloads/public';
import { ChangeRow, HaxeChangeRow } from './ChangeRow';
import { PatchClashes } from './PatchClashes';
import { RevivalProgress, RevivalVerdict } from './Revival';
import { checkForUpdates, type OpenDialog, openDialog, revive, undoChange, useLibraries } from './store';
import { RejectedUpdates, TrialProgress, TrialVerdict } from './UpdateTrial';

const keep = 'keep';

function ClashChoice({ clash, choice, onChoose }: { clash: Clash; choice: string; onChoose(version: string): void }) {
  const { name, pinned, wants, options, result } = clash;
  const choices = Object.fromEntries([
    [keep, `Keep ${pinned}`],
    ...options.map((version) => [version, `Use ${version}`]),
  ]);
  return (
    <Callout
      tone="warning"
      message={`Version clash over ${name}`}
      hint={`${listWords(wants.map(({ by, version }) => `${by} wants ${version}`))}. The pin will be ${result}.`}
    >
      {options.length > 0 && (
        <Segmented label={`Version of ${name}`} value={choice} options={choices} onChange={onChoose} />
      )}
    </Callout>
  );
}

function PlanChanges({ project, plan }: { project: string; plan: Plan }) {
  if ((plan.trial || plan.revival || plan.patchClashes) && isEmptyPlan(plan)) return null;
  if (isEmptyPlan(plan))
    return (
      <Callout
        tone="info"
        message="There is nothing to change."
        hint={plan.skipped.length > 0 ? undefined : 'The pins are already as you asked.'}
      />
    );
  if (changeCount(plan) + plan.files.length === 0) return null;
  return (
    <ul className="box changes" aria-label="Changes">
      {plan.haxe && <HaxeChangeRow haxe={plan.haxe} />}
      {plan.settings.map((setting) => (
        <HaxeChangeRow key={setting.name} haxe={setting} />
      ))}
      {plan.changes.map((change) => (
        <ChangeRow key={change.name} project={project} change={change} />
      ))}
      {plan.files.map(({ path, note }) => (
        <li key={path} className="change change-head">
          <FilePen className="muted change-file" /> <b className="prose">{path}</b>{' '}
          <Prose text={note} className="muted small" />
        </li>
      ))}
    </ul>
  );
}

function Skipped({ items }: { items: Plan['skipped'] }) {
  return (
    <section className="field">
      <h3>Left out</h3>
      <ul className="box">
        {items.map(({ name, reason }) => (
          <li key={name + reason} className="box-row small">
            <b className="skipped-name prose">{name}</b> <Prose text={reason} className="muted grow" />
          </li>
        ))}
      </ul>
    </section>
  );
}

function Planning() {
  const title = useDownloads(({ tasks }) => tasks.find(isActive)?.title);
  return <Loading text={title ? `Reading ${title}…` : 'Working out what would change…'} />;
}

interface PlanDialogProps {
  project: string;
  request: ChangeRequest;
  /** The dialog that led here, to which leaving returns. */
  back?: OpenDialog;
  onApplied?(): unknown;
}

export default function PlanDialog({ project, request, back, onApplied }: PlanDialogProps) {
  const [choices, setChoices] = useState<Record<string, string>>({});
  const [withOrphans, setWithOrphans] = useState(request.kind === 'remove');
  const [marksClashes, setMarksClashes] = useState(false);
  const [withLines, setWithLines] = useState(false);
  const [isPrivate, setPrivate] = useState(false);
  const [runHooks, setRunHooks] = useState(false);
  const replace = Object.entries(choices).flatMap(([name, version]) => (version === keep ? [] : `${name}#${version}`));
  const adjusted = {
    ...request,
    ...(request.kind === 'remove' ? { withOrphans, withLines } : { replace, marksClashes }),
    ...(request.kind === 'update' && { withOrphans }),
    ...(request.kind === 'import' && { isPrivate }),
  };
  const { value: plan, failure, isLoading, reload } = useCall('plan.make', { project, request: adjusted });

  const isTrial = request.kind === 'update' && request.trial !== undefined;

  const isRevival = request.kind === 'revive';
  const hasClashed = plan?.patchClashes !== undefined || failure?.code === 'patch-clash';
  const offersMarks =
    (hasClashed || marksClashes) && !isTrial && ['add', 'update', 'import', 'patch'].includes(request.kind);

  const apply = async () => {
    if (!plan) return;
    const change = await call('plan.apply', { project, id: plan.id, runHooks });
    openDialog(undefined);
    notify({
      tone: 'success',
      message: `${plan.title}: done.`,
      action: request.kind === 'undo' ? undefined : { title: 'Undo', run: () => undoChange(project, change) },
    });
    if (isRevival) startBuild(project);
    // The list of updates shows what the holds allow.
    if (['hold', 'unhold'].includes(request.kind) && useLibraries.getState().outdated[project])
      checkForUpdates(project);
    onApplied?.();
  };
  const cancel = () => {
    for (const kind of ['plan', 'apply'] as const) cancelJob(kind, project);
    openDialog(back);
  };
  const whyNot = isLoading
    ? 'The preview is not ready yet'
    : !plan
      ? 'There is no plan to apply'
      : isEmptyPlan(plan) && 'There is nothing to change';

  return (
    <Dialog
      isWide
      title={isRevival ? 'Make it build' : isTrial ? 'Try updates' : (plan?.title ?? 'Preview')}
      description={
        isRevival
          ? 'Haft builds the project with one set of versions after another, which runs its macros. No pin changes until you apply.'
          : isTrial
            ? 'Haft builds the project with its updates, and offers those that pass. No pin changes until you apply them.'
            : 'This is what would change. No file of the project is touched until you apply it.'
      }
      confirm={{
        title: isRevival ? 'Apply and build' : 'Apply',
        run: apply,
        disabledReason: whyNot,
        isDestructive: ['remove', 'revert', 'unpatch'].includes(request.kind),
      }}
      footer={
        plan && plan.changes.length > 0 && <span className="muted small">{count(plan.changes.length, 'pin')}</span>
      }
      cancelTitle={back && 'Back'}
      onClose={cancel}
    >
      {failure && !isLoading && (
        <Callout {...failure} hint={hasClashed ? undefined : failure.hint}>
          <Button onClick={reload}>Try again</Button>
        </Callout>
      )}
      {isLoading &&
        (isRevival ? (
          <RevivalProgress project={project} />
        ) : isTrial ? (
          <TrialProgress project={project} />
        ) : (
          !plan && <Planning />
        ))}
      {plan?.trial && !isLoading && <TrialVerdict trial={plan.trial} />}
      {plan?.revival && !isLoading && (
        <RevivalVerdict project={project} revival={plan.revival} isUnchanged={isEmptyPlan(plan)} />
      )}
      {plan?.doubt && (
        <Callout tone="info" message={plan.doubt} hint="Haft can search for versions with which it builds.">
          <Button onClick={() => revive(project)}>Make it build</Button>
        </Callout>
      )}
      {plan?.clashes.map((clash) => (
        <ClashChoice
          key={clash.name}
          clash={isRevival ? { ...clash, options: [] } : clash}
          choice={choices[clash.name] ?? keep}
          onChoose={(version) => setChoices({ ...choices, [clash.name]: version })}
        />
      ))}
      {plan?.warnings.map((warning) => (
        <Callout key={warning} tone="warning" message={warning} />
      ))}
      {plan?.trial && <RejectedUpdates project={project} trial={plan.trial} />}
      {plan?.patchClashes && <PatchClashes clashes={plan.patchClashes} />}
      {offersMarks && (
        <Checkbox
          checked={marksClashes}
          hint="You then choose between them in the file. Until then, it does not build."
          onChange={setMarksClashes}
        >
          Go on, and mark both sides of each clash in the patch
        </Checkbox>
      )}
      {plan?.trial && plan.trial.rejected.length > 0 && plan.changes.length > 0 && <h3>Kept</h3>}
      {plan && <PlanChanges project={project} plan={plan} />}
      {plan?.remark && <Callout tone="info" message={plan.remark} />}
      {request.kind === 'import' && !request.isSync && (plan || isPrivate) && (
        <Checkbox
          checked={isPrivate}
          hint="For a team that stays on hmm or haxelib. No tracked file changes."
          onChange={setPrivate}
        >
          Keep Haft's files out of git
        </Checkbox>
      )}
      {plan && plan.orphans.length > 0 && (
        <Checkbox checked={withOrphans} onChange={setWithOrphans}>
          Also remove {listWords(plan.orphans)}, which nothing else needs
        </Checkbox>
      )}
      {plan && plan.namedIn.length > 0 && (
        <Checkbox checked={withLines} onChange={setWithLines}>
          Also take the <code>-lib</code> line out of {listWords(plan.namedIn)}
        </Checkbox>
      )}
      {plan && plan.hooks.length > 0 && (
        <>
          <HookList hooks={plan.hooks} />
          <Checkbox
            checked={runHooks}
            hint="They can do anything that you can. The library may not work without them."
            onChange={setRunHooks}
          >
            Run these scripts
          </Checkbox>
        </>
      )}
      {plan && plan.skipped.length > 0 && <Skipped items={plan.skipped} />}
    </Dialog>
  );
}
