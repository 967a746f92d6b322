import { create } from 'zustand';
import type { Problem } from '../../shared/problems/reader';

const none: Problem[] = [];

const useAllProblems = create<Record<string, Problem[]>>(() => ({}));

export const useProblems = (project: string): Problem[] => useAllProblems((all) => all[project] ?? none);

export const noteProblems = ({ project, problems }: { project: string; problems: Problem[] }): void =>
  useAllProblems.setState({ [project]: problems });
