import { Check, FileCog } from 'lucide-react';
import type { BuildPlan } from '../../../shared/contract/builds';
import type { BuildChoices } from '../../../shared/settings/builds';
import { useCall } from '../../app/use-call';
import { choose, refreshPlan, useChoices, usePlan } from '../../state/build-plan';
import { useProjectGuard } from '../../state/projects';
import { Button } from '../../ui/Button';
import { Cell } from '../../ui/Cell';
import { Checkbox } from '../../ui/Field';
import { Picker, type PickerItem } from '../../ui/Picker';
import { showBuildDialog, startAction, useBuilds } from './store';

function item(group: string, text: string, isChosen: boolean, onPick: () => void, note = ''): PickerItem {
  const content = (
    <>
      <Check style={{ visibility: isChosen ? undefined : 'hidden' }} role="img" aria-label="chosen" />
      <span className="grow truncate">{text}</span>
      <span className="muted">{note}</span>
    </>
  );
  return { id: `${group} ${text}`, group, text, content, onPick };
}

function targetItems(project: string, plan: BuildPlan, { targets, activeTargets }: BuildChoices): PickerItem[] {
  if (plan.targets.length < 2) return [];
  const build = (name: string) => () => choose(project, { targets: { ...targets, [plan.file]: name } });
  const each = plan.targets.map((name) => item('Target', name, name === plan.target, build(name)));
  if (plan.kind !== 'hxml') return each;
  const activate = (name: string) => () => choose(project, { activeTargets: { ...activeTargets, [plan.file]: name } });
  return [
    item('Target', 'All targets', !plan.target, build('')),
    ...each,
    ...plan.targets.map((name) =>
      item('Active target, for completions and Run', name, name === plan.activeTarget, activate(name)),
    ),
  ];
}

function captionOf({ folder, target, targets }: BuildPlan, isDebug: boolean): string {
  const which = targets.length > 1 && (target?.split(' ')[0] ?? `${targets.length} targets`);
  return [folder ? `In ${folder}` : 'In the root', which, isDebug && 'debug'].filter(Boolean).join(' · ');
}

/** Shows which file is built and where, and offers the others, the targets and the options. */
export function FilePicker({ project }: { project: string }) {
  const { plan, failure } = usePlan();
  const choices = useChoices(project);
  const { isPickerOpen, afterAsking } = useBuilds();
  const disabledReason = useProjectGuard({ needsHaxe: true });
  const isOpen = isPickerOpen && !disabledReason;
  const { value: files = [] } = useCall('build.files', isOpen ? { project } : undefined);
  const setOpen = (open: boolean) => {
    useBuilds.setState({ isPickerOpen: open && !disabledReason, afterAsking: undefined });
    if (open) refreshPlan();
  };
  const matches = choices.mode === 'default' && plan ? (plan.matches.length > 0 ? plan.matches : [plan.file]) : [];
  const isCurrent = (file: string) => file === plan?.file && !plan.mustAsk;
  const pick = (changes: Partial<BuildChoices>) => () => choose(project, changes).then(afterAsking);
  const items = [
    ...matches.map((file) =>
      item(plan?.mustAsk ? 'Which of these?' : 'Found from here', file, isCurrent(file), pick({ preferredFile: file })),
    ),
    ...(plan && !plan.mustAsk ? targetItems(project, plan, choices) : []),
    ...files
      .filter((file) => !matches.includes(file))
      .map((file) => item('Pin a file (project mode)', file, isCurrent(file), pick({ mode: 'project', file }))),
  ];
  const isFramework = plan !== undefined && plan.kind !== 'hxml';
  const typedTarget = (typed: string) =>
    isFramework && typed
      ? item('Target', typed, false, pick({ targets: { ...choices.targets, [plan.file]: typed } }), 'use as the target')
      : undefined;
  const act = (action: 'clean' | 'update') => () => {
    setOpen(false);
    startAction(project, action);
  };
  const caption = plan ? captionOf(plan, choices.debug) : 'File';
  const value = plan ? (plan.mustAsk ? 'Choose…' : plan.file.slice(plan.folder ? plan.folder.length + 1 : 0)) : 'None';
  return (
    <Picker
      noun="files and targets"
      isOpen={isOpen}
      onOpenChange={setOpen}
      items={items}
      itemFor={typedTarget}
      emptyText="No hxml, Lime or Flow file matches."
      note={
        isFramework ? (
          <div className="picker-footer">
            <Button onClick={act('clean')}>Clean</Button>
            {plan.kind === 'lime' && <Button onClick={act('update')}>Update assets</Button>}
          </div>
        ) : (
          failure && <p className="picker-note">{`${failure.message} ${failure.hint ?? ''}`}</p>
        )
      }
      footer={
        <>
          <div className="grow">
            <Checkbox checked={choices.debug} onChange={(debug) => choose(project, { debug })}>
              Debug
            </Checkbox>
          </div>
          <Button disabledReason={!plan && 'No build file'} onClick={() => showBuildDialog('versions')}>
            Try other versions…
          </Button>
          <Button onClick={() => showBuildDialog('options')}>Options…</Button>
        </>
      }
      trigger={
        <Cell
          isDropdown
          role="combobox"
          aria-label="File to compile"
          className="file-cell"
          icon={FileCog}
          title={plan ? `${plan.file} · ${caption}` : failure?.message}
          {...{ caption, value, disabledReason }}
        />
      }
    />
  );
}
