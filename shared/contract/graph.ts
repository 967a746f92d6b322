import * as zod from 'zod/mini';
import type { Failure } from '../errors';
import type { ComparedGraph } from '../graph/compare';
import type { Graph } from '../graph/model';
import type { PinDiff } from '../pins/changes';
import { defineCall, project } from './call';

export interface GraphDiff extends PinDiff {
  graph: ComparedGraph;
}

export interface GitRef {
  /** As git would shorten it, so it is never ambiguous. */
  name: string;
  kind: 'branch' | 'remote' | 'tag';
}

export interface PinCommit {
  id: string;
  /** Absent for the first commit. */
  parent?: string;
  author: string;
  date: string;
  subject: string;
  /** The pins that it touched, and `Haxe` for the .haxerc. */
  touched: string[];
}

/** The branch, or a short id on a detached HEAD, and how many pins differ from HEAD. */
export type GitStatus = { head: string; changed: number; problem?: undefined } | { problem: Failure };

/** Stands for the state before the first commit. No ref can be spelt like this. */
export const emptyRef = ':empty';

export const graphCalls = {
  'graph.read': defineCall({ project }).returns<Graph>(),
  /** Without `to`, the working tree is compared. */
  'graph.diff': defineCall({ project, from: zod.string(), to: zod.optional(zod.string()) }).returns<GraphDiff>(),
  'git.status': defineCall({ project }).returns<GitStatus>(),
  'git.refs': defineCall({ project }).returns<GitRef[]>(),
  'git.history': defineCall({ project, library: zod.optional(zod.string()) }).returns<PinCommit[]>(),
};

export interface GraphEvents {
  /** HEAD, a ref, or a build file in a subfolder has changed. */
  'graph.changed': { project: string };
}
