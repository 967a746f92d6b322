import { create } from 'zustand';
import type { VersionSide } from '../../../shared/contract/inside';

export type Shown = { project: string; name: string } & (
  | { kind: 'versions'; from?: VersionSide; to?: VersionSide }
  | { kind: 'patch' }
);

export const useChanges = create<{ shown?: Shown }>(() => ({}));

/** Opens a library's changelog and source diff, above any other dialog. By default from its pin to its newest version. */
export const showChanges = (project: string, name: string, from?: VersionSide, to?: VersionSide): void =>
  useChanges.setState({ shown: { kind: 'versions', project, name, from, to } });

export const showPatchDiff = (project: string, name: string): void =>
  useChanges.setState({ shown: { kind: 'patch', project, name } });

export const closeChanges = (): void => useChanges.setState({ shown: undefined });
