import { create } from 'zustand';

export const useProblemFilter = create(() => ({ showsTraces: true }));
