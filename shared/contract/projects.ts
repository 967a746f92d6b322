import * as zod from 'zod/mini';
import type { Failure } from '../errors';
import type { LibraryState } from '../pins/pin';
import { defineCall, project } from './call';

export interface ToolStatus {
  version: string;
  state: 'ready' | 'missing' | 'unavailable';
  problem?: Failure;
}

/** A project as it is on disk right now. */
export interface Project {
  path: string;
  name: string;
  /** `unconfigured` has no .haxerc; `broken` has one that cannot be read. */
  state: 'ready' | 'unconfigured' | 'broken' | 'gone';
  problem?: Failure;
  haxe?: ToolStatus;
  neko?: ToolStatus;
  libraries: { name: string; version?: string; state: LibraryState; problem?: Failure }[];
  /** What the likeliest build file, or a pin that it uses, asks for and has no pin. */
  unpinned: string[];
  /** For a folder without a .haxerc: the project that it lies inside. */
  insideProject?: string;
  /** How many things "Download all" would fetch. */
  missing: number;
  /** The hxml files in the project's root, the likeliest first. */
  buildFiles: string[];
}

export const templateNames = ['js', 'neko', 'interp', 'flixel', 'openfl', 'heaps', 'heaps-hl', 'library'] as const;
export type TemplateName = (typeof templateNames)[number];

export const projectCalls = {
  'projects.list': defineCall({}).returns<Project[]>(),
  'projects.open': defineCall({ path: zod.string() }).returns<Project>(),
  'projects.refresh': defineCall({ project }).returns<Project>(),
  'projects.downloadAll': defineCall({ project }).returns<{ downloaded: number; failures: Failure[] }>(),
};

export interface ProjectEvents {
  /** Its files, or the cache that it relies on, have changed. */
  'project.changed': Project;
  'project.opened': Project;
  /** It is among the known projects again. */
  'project.listed': { path: string };
  /** It has left the sidebar. */
  'project.closed': { path: string };
}
