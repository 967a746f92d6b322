import * as zod from 'zod/mini';
import type { BuildStatus } from './builds';
import { defineCall, project } from './call';
import { type Project, templateNames } from './projects';

/** A known project in brief, as the home view and `haft projects` list it. */
export interface ProjectSummary {
  path: string;
  name: string;
  /** Null where no version is pinned. */
  haxe: string | null;
  /** Such as `Flixel`, `Library` or `hxml`. Null if the folder holds nothing that Haft knows. */
  kind: string | null;
  state: Project['state'];
  /** In a few words. Null if it is ready to build. */
  lacks: string | null;
  /** Whether what it lacks needs more than a download or a choice. */
  needsMending: boolean;
  /** A short commit on a detached HEAD. Null outside git. */
  branch: string | null;
  lastBuild: Pick<BuildStatus, 'state' | 'file' | 'startedAt'> | null;
}

export interface ScanResult {
  found: string[];
  /** Those that were not known before. */
  added: string[];
}

export interface VsCodeSetUp {
  /** Where the settings are, from the project's root. */
  file: string;
  /** The keys that were set. */
  changed: string[];
  /** `file` is a workspace, which VS Code must open in place of the folder. */
  isWorkspace: boolean;
}

export const homeCalls = {
  'projects.locate': defineCall({ project, path: zod.string() }).returns<Project>(),
  'projects.init': defineCall({ project }).returns<Project>(),
  'projects.create': defineCall({
    parent: zod.string(),
    name: zod.string(),
    template: zod.enum(templateNames),
    git: zod.optional(zod.boolean()),
  }).returns<Project>(),
  'home.list': defineCall({}).returns<ProjectSummary[]>(),
  'home.forget': defineCall({ path: zod.string() }).returns(),
  'home.remember': defineCall({ path: zod.string() }).returns(),
  'home.clone': defineCall({ address: zod.string(), parent: zod.string(), name: zod.string() }).returns<Project>(),
  /** The projects below a folder that is none itself. */
  'home.inner': defineCall({ project }).returns<string[]>(),
  'home.scan': defineCall({ folder: zod.string() }).returns<ScanResult>(),
  /** Gives the editor's name, or nothing if there is none but the Code view. */
  'editor.openProject': defineCall({ project }).returns<string | undefined>(),
  /** Gives the settings that it changed. */
  'editor.setUpVsCode': defineCall({ project }).returns<VsCodeSetUp>(),
};
