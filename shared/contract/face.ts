import * as z from 'zod/mini';
import { defineCall } from './call';

export const menuNames = ['File', 'View', 'Project', 'Build', 'Help'] as const;

const menuItem = z.object({
  id: z.string(),
  menu: z.enum(menuNames),
  title: z.string(),
  shortcut: z.optional(z.string()),
  enabled: z.boolean(),
  startsGroup: z.boolean(),
});

export type MenuItem = z.infer<typeof menuItem>;

export interface FolderListing {
  path: string;
  parent?: string;
  folders: { name: string; path: string; isProject: boolean }[];
}

/** Calls that only the desktop app answers. */
export const desktopCalls = {
  'desktop.chooseFolder': defineCall({ title: z.string() }).returns<string | undefined>(),
  'desktop.setMenu': defineCall({ items: z.array(menuItem) }).returns(),
  /** Says that the window is listening, and takes the folder it was started with. */
  'desktop.ready': defineCall({}).returns<string | undefined>(),
};

/** Calls that only browser mode answers. */
export const browserCalls = {
  'browser.listFolder': defineCall({ path: z.string() }).returns<FolderListing>(),
};

export interface FaceEvents {
  'desktop.command': { id: string };
  'desktop.openFolder': { path: string };
}
