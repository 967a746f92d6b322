import { ArrowUp, Bandage, CloudDownload, FileDiff, Link, Pause, Play, Plus, Tags, Trash2, Unlink } from 'lucide-react';
import type { LibraryNode } from '../../../shared/graph/model';
import { projectFileName } from '../../../shared/project-file';
import { usualRange } from '../../../shared/versions';
import type { ButtonProps } from '../../ui/Button';
import { showChanges } from '../changes/public';
import { downloadAll } from '../downloads/public';
import { linkFolder, openDialog, preview } from './store';

export interface LibraryAction extends Pick<ButtonProps, 'icon' | 'kind'> {
  label: string;
  disabledReason?: string;
  run(): unknown;
}

/** What can be done with one library, for its buttons and for the palette. */
export function libraryActions(
  project: string,
  { name, version, state, origin, isLinked, hold }: LibraryNode,
): LibraryAction[] {
  if (state === 'unpinned')
    return [
      {
        label: 'Pin it…',
        kind: 'primary',
        icon: Plus,
        run: () => preview(project, { kind: 'add', libraries: [{ source: name }] }),
      },
    ];
  const isRepository = origin?.commit !== undefined;
  const whyFixed = isLinked ? 'It is linked to a folder' : 'Its source has no other versions';
  const disabledReason = isRepository || origin?.kind === 'haxelib' ? undefined : whyFixed;
  return [
    ...(state === 'missing' ? [{ label: 'Download', icon: CloudDownload, run: () => downloadAll(project) }] : []),
    { label: 'Update', icon: ArrowUp, disabledReason, run: () => preview(project, { kind: 'update', names: [name] }) },
    {
      label: 'Version…',
      icon: Tags,
      disabledReason,
      run: () => openDialog({ kind: 'version', project, name, isRepository, pinned: version }),
    },
    isLinked
      ? { label: 'Make a patch…', icon: Bandage, run: () => preview(project, { kind: 'patch', name, files: [] }) }
      : { label: 'What changed', icon: FileDiff, disabledReason, run: () => showChanges(project, name) },
    hold?.by === projectFileName
      ? { label: 'Unhold', icon: Play, run: () => preview(project, { kind: 'unhold', name }) }
      : {
          label: 'Hold…',
          icon: Pause,
          disabledReason,
          run: () => openDialog({ kind: 'hold', project, name, range: usualRange(version) }),
        },
    isLinked
      ? { label: 'Unlink', icon: Unlink, run: () => preview(project, { kind: 'unlink', name }) }
      : { label: 'Link…', icon: Link, run: () => linkFolder(project, name) },
    { label: 'Remove', kind: 'danger', icon: Trash2, run: () => preview(project, { kind: 'remove', names: [name] }) },
  ];
}
