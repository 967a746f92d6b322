import { create } from 'zustand';

type ReleaseDialog = 'export' | 'publish';

export const useReleaseDialog = create<{ dialog?: ReleaseDialog }>(() => ({}));

export const showReleaseDialog = (dialog: ReleaseDialog | undefined): void => useReleaseDialog.setState({ dialog });
