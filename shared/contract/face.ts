import * as zod from 'zod/mini';
import { defineCall } from './call';

export const menuNames = ['File', 'View', 'Project', 'Build', 'Help'] as const;

const menuItem = zod.object({
  id: zod.string(),
  menu: zod.enum(menuNames),
  title: zod.string(),
  shortcut: zod.optional(zod.string()),
  enabled: zod.boolean(),
  startsGroup: zod.boolean(),
});

export type MenuItem = zod.infer<typeof menuItem>;

export interface FolderListing {
  path: string;
  parent?: string;
  folders: { name: string; path: string; isProject: boolean }[];
}

/** Calls that only the desktop app answers. */
export const desktopCalls = {
  'desktop.chooseFolder': defineCall({ title: zod.string() }).returns<string | undefined>(),
  'desktop.chooseFile': defineCall({ title: zod.string(), path: zod.string(), isNew: zod.boolean() }).returns<
    string | undefined
  >(),
  'desktop.setMenu': defineCall({ items: zod.array(menuItem) }).returns(),
  /** Says that the window is listening, and takes the folder it was started with. */
  'desktop.ready': defineCall({}).returns<string | undefined>(),
};

/** Calls that only browser mode answers. */
export const browserCalls = {
  'browser.listFolder': defineCall({ path: zod.string() }).returns<FolderListing>(),
};

export interface FaceEvents {
  'desktop.command': { id: string };
  'desktop.openFolder': { path: string };
}
