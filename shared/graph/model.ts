import type { Failure } from '../errors';
import type { PinSummary } from '../pins/changes';
import type { LibraryState } from '../pins/pin';
import { nameKey } from '../pins/pin';

/** Who asks for which version of a library. */
export interface Want {
  by: string;
  version: string;
}

export interface FileNode {
  kind: 'file';
  id: string;
  /** From the project's root, with forward slashes. */
  name: string;
  problem?: Failure;
}

export interface LibraryNode extends Partial<PinSummary> {
  kind: 'library';
  id: string;
  name: string;
  /** `unpinned` is asked for by a `-lib` line but has no pin. Absent in a graph from git, which has no cache. */
  state?: LibraryState | 'unpinned';
  problem?: Failure;
  license?: string;
  description?: string;
  /** No build file leads to it. */
  isUnused: boolean;
  isInCycle: boolean;
  /** Set when someone wants another version than the pinned one. It lists all who name a version. */
  clash?: Want[];
  doNotCommit?: 'linked' | 'hand-edited';
  holdsToken?: boolean;
  /** What its updates stay within, and the file that says so. */
  hold?: { range: string; by: string };
}

export type GraphNode = FileNode | LibraryNode;

export interface GraphEdge {
  from: string;
  to: string;
  /** The version that the `-lib` line or the manifest names. */
  wants?: string;
  isInCycle?: boolean;
}

export interface Graph {
  nodes: GraphNode[];
  edges: GraphEdge[];
}

export const libraryId = (name: string): string => `lib:${nameKey(name)}`;
export const fileId = (path: string): string => `file:${path}`;
export const edgeId = ({ from, to }: GraphEdge): string => `${from}\n${to}`;

export const librariesOf = ({ nodes }: Graph): LibraryNode[] => nodes.filter((node) => node.kind === 'library');

/** The words for what is wrong with a node, or unusual about it. */
export function marksOf(node: GraphNode): string[] {
  if (node.kind === 'file') return node.problem ? ['broken'] : [];
  const marks = {
    'no pin': node.state === 'unpinned',
    broken: node.state === 'broken',
    clash: node.clash !== undefined,
    cycle: node.isInCycle,
    missing: node.state === 'missing',
    linked: node.state === 'linked',
    patched: node.isPatched,
    unused: node.isUnused,
  };
  return Object.entries(marks).flatMap(([word, applies]) => (applies ? word : []));
}
