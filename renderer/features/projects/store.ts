import { create } from 'zustand';

export const useProjectDialogs = create(() => ({ isCreating: false, isPickerOpen: false }));

export const startNewProject = (): void => useProjectDialogs.setState({ isCreating: true });
