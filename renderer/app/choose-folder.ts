import { create } from 'zustand';
import { call } from './engine';
import { attempt } from './notices';
import { isDesktop } from './transport';

export interface FolderRequest {
  title: string;
  answer(path: string | undefined): void;
}

export const useFolderRequest = create<{ request?: FolderRequest }>(() => ({}));

/** Asks for a folder: with the system's dialog on the desktop, and with our own in a browser. */
export function chooseFolder(title: string): Promise<string | undefined> {
  if (isDesktop) return attempt(call('desktop.chooseFolder', { title }));
  return new Promise((resolve) => {
    const answer = (path: string | undefined) => {
      useFolderRequest.setState({ request: undefined });
      resolve(path);
    };
    useFolderRequest.setState({ request: { title, answer } });
  });
}
