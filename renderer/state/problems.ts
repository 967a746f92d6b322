import { create } from 'zustand';
import { partKey } from '../../shared/parts';
import type { Problem } from '../../shared/problems/reader';
import { useShownPart } from './parts';

const none: Problem[] = [];

const useAllProblems = create<Record<string, Problem[]>>(() => ({}));

/** Those of the part on show. */
export function useProblems(project: string): Problem[] {
  const key = partKey(project, useShownPart(project));
  return useAllProblems((all) => all[key] ?? none);
}

export const noteProblems = ({
  project,
  part,
  problems,
}: {
  project: string;
  part: string;
  problems: Problem[];
}): void => useAllProblems.setState({ [partKey(project, part)]: problems });
