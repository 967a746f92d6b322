import { Check, FileCog } from 'lucide-react';
import { flagsOf } from '../../../shared/configuration-words';
import type { BuildPlan, ConfigurationList } from '../../../shared/contract/builds';
import { listSome } from '../../../shared/format';
import type { BuildChoices } from '../../../shared/settings/builds';
import { call } from '../../app/engine';
import { attempt } from '../../app/notices';
import { useCall } from '../../app/use-call';
import { choose, refreshPlan, setDebug, useChoices, usePlan } from '../../state/build-plan';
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
      <span className="muted truncate picker-detail">{note}</span>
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

function configurationItems(
  project: string,
  plan: BuildPlan | undefined,
  list: ConfigurationList & { parts: string[] },
): PickerItem[] {
  const { shared, offered, parts } = list;
  const isAll = (plan?.parts.length ?? 0) > 1;
  const hold = (changes: Partial<BuildChoices>) => () => choose(project, { mode: 'project', ...changes });
  const takeOver = () =>
    attempt(
      call('build.configure', { project, configurations: offered }).then(() =>
        useBuilds.setState({ isPickerOpen: true }),
      ),
    );
  const amount = Object.keys(offered).length;
  const group = Object.keys(shared).length + amount > 0 ? 'Configurations' : 'Parts';
  return [
    ...Object.entries(shared).map(([name, one]) => {
      const note = [one.command ?? one.file, one.target, ...flagsOf(one.command ? { env: one.env } : one)]
        .filter(Boolean)
        .join(' · ');
      return item(
        group,
        name,
        !isAll && name === plan?.configuration,
        hold({ configuration: name, isAll: false }),
        note,
      );
    }),
    ...(parts.length > 1
      ? [item(group, 'All parts', isAll, hold({ isAll: true }), listSome(parts.map((part) => part || 'the root')))]
      : []),
    ...(amount > 0
      ? [item(group, `Take over ${amount} from VS Code`, false, takeOver, listSome(Object.keys(offered)))]
      : []),
  ];
}

function captionOf({ folder, file, target, targets, flags, configuration, command, parts }: BuildPlan): string {
  if (parts.length > 1) return parts.map((part) => part || 'the root').join(' · ');
  const which =
    (targets.length > 1 || configuration) &&
    (target?.split(' ')[0] ?? (targets.length > 1 && `${targets.length} targets`));
  const where = configuration ? (command ?? file) : folder ? `In ${folder}` : 'In the root';
  return [where, which, ...flags].filter(Boolean).join(' · ');
}

function nameOf({ mustAsk, parts, configuration, file, folder }: BuildPlan): string {
  if (mustAsk) return 'Choose…';
  return parts.length > 1
    ? 'All parts'
    : (configuration ?? (folder && file.startsWith(`${folder}/`) ? file.slice(folder.length + 1) : file));
}

/** Shows which file is built and where, and offers the others, the targets and the options. */
export function FilePicker({ project }: { project: string }) {
  const { plan, failure } = usePlan();
  const choices = useChoices(project);
  const { isPickerOpen, afterAsking } = useBuilds();
  const disabledReason = useProjectGuard({ needsHaxe: true });
  const isOpen = isPickerOpen && !disabledReason;
  const { value: files = [] } = useCall('build.files', isOpen ? { project } : undefined);
  const { value: list } = useCall('build.configurations', isOpen ? { project } : undefined);
  const isFile = plan && !plan.configuration && plan.parts.length === 1;
  const isAlwaysDebug = plan?.parts.length === 1 && list?.shared[plan.configuration ?? '']?.debug === true;
  const setOpen = (open: boolean) => {
    useBuilds.setState({ isPickerOpen: open && !disabledReason, afterAsking: undefined });
    if (open) refreshPlan();
  };
  const matches = choices.mode === 'default' && plan ? (plan.matches.length > 0 ? plan.matches : [plan.file]) : [];
  const isCurrent = (file: string) => Boolean(isFile) && file === plan?.file && !plan.mustAsk;
  const pick = (changes: Partial<BuildChoices>) => () => choose(project, changes).then(afterAsking);
  const prefer = (file: string) => ({
    preferredFiles: [...choices.preferredFiles.filter((other) => !matches.includes(other)), file],
  });
  const items = [
    ...(list ? configurationItems(project, plan, list) : []),
    ...matches.map((file) =>
      item(plan?.mustAsk ? 'Which of these?' : 'Found from here', file, isCurrent(file), pick(prefer(file))),
    ),
    ...(plan && isFile && !plan.mustAsk ? targetItems(project, plan, choices) : []),
    ...files
      .filter((file) => !matches.includes(file))
      .map((file) =>
        item(
          'Pin a file (project mode)',
          file,
          isCurrent(file),
          pick({ mode: 'project', file, configuration: '', isAll: false }),
        ),
      ),
  ];
  const isFramework = plan !== undefined && plan.kind !== 'hxml' && plan.kind !== 'command';
  const typedTarget = (typed: string) =>
    isFramework && isFile && typed
      ? item('Target', typed, false, pick({ targets: { ...choices.targets, [plan.file]: typed } }), 'use as the target')
      : undefined;
  const act = (action: 'clean' | 'update') => () => {
    setOpen(false);
    startAction(project, action);
  };
  const caption = plan ? captionOf(plan) : 'File';
  const value = plan ? nameOf(plan) : 'None';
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
            <Checkbox
              checked={isAlwaysDebug || (choices.own.debug ?? false)}
              disabledReason={isAlwaysDebug ? `${plan?.configuration} is always built with debug` : undefined}
              onChange={(isOn) => setDebug(project, isOn)}
            >
              Debug
            </Checkbox>
          </div>
          <Button disabledReason={!plan && 'No build file'} onClick={() => showBuildDialog('versions')}>
            Try other versions…
          </Button>
          {plan?.configuration && plan.parts.length === 1 && (
            <Button
              aria-label={`Edit ${plan.configuration}`}
              onClick={() => showBuildDialog('options', plan.configuration)}
            >
              Edit…
            </Button>
          )}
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
