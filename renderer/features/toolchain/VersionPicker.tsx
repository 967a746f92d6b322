import { Ban, Check, CircleCheck, Cloud, FolderOpen, Hexagon, LoaderCircle } from 'lucide-react';
import type { HaxeChoice } from '../../../shared/contract/toolchain';
import { haxeVersionKind, haxeVersionLabel } from '../../../shared/haxe-version';
import { pickVersion } from '../../state/haxe-choice';
import { useJob } from '../../state/jobs';
import { useCurrentProject, useProjectGuard } from '../../state/projects';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { Cell } from '../../ui/Cell';
import { Picker, type PickerItem } from '../../ui/Picker';
import { fractionOf, useActiveTask } from '../downloads/public';
import { pickFolder, setVersionsOpen, useVersions } from './store';

const headings: Record<HaxeChoice['group'], string> = {
  alias: 'Channels',
  local: 'On this machine',
  release: 'Releases',
  preview: 'Previews',
  nightly: 'Nightlies',
};

function StateOf({ choice }: { choice: HaxeChoice }) {
  const isDownloading = useActiveTask(`Haxe ${choice.version}`) !== undefined;
  if (choice.unavailable)
    return (
      <span className="row muted">
        {choice.unavailable} <Ban />
      </span>
    );
  if (isDownloading)
    return (
      <span className="row muted">
        Downloading <LoaderCircle className="spin" />
      </span>
    );
  if (choice.installed)
    return (
      <span className="row small toned tone-success">
        Installed <CircleCheck />
      </span>
    );
  return (
    <span className="row muted">
      Not downloaded <Cloud />
    </span>
  );
}

export function VersionPicker() {
  const { choices, problem, isOpen, isRefreshing } = useVersions();
  const project = useCurrentProject();
  const disabledReason = useProjectGuard();
  const { path = '', haxe } = project ?? {};
  const change = useJob('use', path);
  const download = useActiveTask(`Haxe ${change?.detail ?? haxe?.version}`);

  const itemOf = (choice: HaxeChoice): PickerItem => ({
    id: choice.version,
    text: `${choice.label} ${headings[choice.group]} ${choice.group === 'nightly' ? `nightly ${choice.detail}` : ''}`,
    group: headings[choice.group],
    isDisabled: choice.unavailable !== undefined,
    onPick: () => pickVersion(path, choice.version),
    content: (
      <>
        <Check visibility={choice.version === haxe?.version ? 'visible' : 'hidden'} />
        <b>{choice.label}</b>
        {/* A channel's number is left out of its name, so that each number names one option. */}
        <span className="muted grow truncate" aria-hidden={choice.group === 'alias'}>
          {choice.detail}
        </span>
        <StateOf choice={choice} />
      </>
    ),
  });
  const isOwnFolder =
    haxe && haxeVersionKind(haxe.version) === 'path' && !choices.some(({ version }) => version === haxe.version);
  const ownFolder: HaxeChoice[] = isOwnFolder
    ? [
        {
          version: haxe.version,
          label: 'Folder',
          detail: haxe.version,
          group: 'local',
          installed: true,
          unavailable: haxe.problem && 'Not found',
        },
      ]
    : [];
  const groups = Object.keys(headings);
  const items = [...ownFolder, ...choices]
    .sort((a, b) => groups.indexOf(a.group) - groups.indexOf(b.group))
    .map(itemOf);
  const olderNightly = (typed: string) =>
    /^[0-9a-f]{7,40}$/i.test(typed)
      ? itemOf({ version: typed, label: typed, group: 'nightly', detail: 'if the server has it', installed: false })
      : undefined;

  return (
    <Picker
      noun="versions"
      isOpen={isOpen}
      onOpenChange={setVersionsOpen}
      trigger={
        <Cell
          isDropdown
          role="combobox"
          aria-label="Haxe version"
          className="version-cell"
          icon={Hexagon}
          caption={change ? `Changing to ${haxeVersionLabel(change.detail)}` : 'Haxe version'}
          value={haxe ? haxeVersionLabel(haxe.version) : disabledReason ? 'None' : 'Choose'}
          title={haxe?.version}
          progress={download && fractionOf(download)}
          disabledReason={disabledReason}
        />
      }
      items={items}
      itemFor={olderNightly}
      selectedId={haxe?.version}
      emptyText={
        isRefreshing
          ? 'Asking haxe.org for its versions…'
          : 'No version matches. Type the hash of a nightly, or use a folder.'
      }
      note={
        problem && (
          <div className="picker-note">
            <Callout tone="warning" message={problem.message} hint="Installed versions still work." />
          </div>
        )
      }
      footer={
        <Button icon={FolderOpen} onClick={() => pickFolder(path)}>
          Use a folder…
        </Button>
      }
    />
  );
}
