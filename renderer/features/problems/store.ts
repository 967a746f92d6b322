import { create } from 'zustand';

export const useProblemFilter = create(() => ({ showsLibraries: false, showsTraces: true }));
