import * as zod from 'zod/mini';
import type { Failure } from '../errors';
import { defineCall, project } from './call';

/** The interface whose classes can run before and after builds. */
export const buildInterface = 'haft.BuildPlugin';

export interface PluginMethod {
  name: string;
  /** Optional ones included. Unknown for an interface's method, and for one that takes any number. */
  argumentCount?: number;
  isStatic: boolean;
}

export interface PluginType {
  name: string;
  kind: 'class' | 'interface';
  superclass?: string;
  /** Also those of its superclasses, and those that they extend. */
  interfaces: string[];
  /** Absent if it has no constructor. */
  constructorArgumentCount?: number;
  methods: PluginMethod[];
  /** How it differs from the interfaces as their sources are now. */
  mismatches: string[];
}

/** A module that has not been loaded. */
export interface PluginFile {
  /** Its name inside `plugins/`. */
  module: string;
  bytes: number;
  modifiedAt: number;
}

export interface PluginModule extends PluginFile {
  types: PluginType[];
  failure?: Failure;
}

export interface PluginCallResult {
  /** The result, as JSON. */
  json: string;
  output: string[];
  failure?: Failure;
}

const pluginClass = { project, module: zod.string(), className: zod.string() };

export const pluginCalls = {
  'plugins.files': defineCall({ project }).returns<PluginFile[]>(),
  /** Loads one module or all, which runs their code. */
  'plugins.load': defineCall({ project, module: zod.optional(zod.string()) }).returns<PluginModule[]>(),
  'plugins.call': defineCall({
    ...pluginClass,
    method: zod.string(),
    args: zod.array(zod.string()),
    constructorArgs: zod.array(zod.string()),
  }).returns<PluginCallResult>(),

  /** Writes and builds a plugin, and gives the files that it made. */
  'plugins.create': defineCall({ project, name: zod.string() }).returns<string[]>(),
};

export type PluginEvents = Record<never, never>;
