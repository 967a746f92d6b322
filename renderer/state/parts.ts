import { create } from 'zustand';

/** For each project, the part whose log and problems are on show. */
const useShownParts = create<Record<string, string>>(() => ({}));

export const shownPartOf = (project: string): string => useShownParts.getState()[project] ?? '';
export const useShownPart = (project: string): string => useShownParts((all) => all[project] ?? '');
export const showPart = (project: string, part: string): void => useShownParts.setState({ [project]: part });
