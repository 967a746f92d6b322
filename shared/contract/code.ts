import * as zod from 'zod/mini';
import type { Place } from '../problems/place';
import { viewing } from './builds';
import { defineCall, project } from './call';

export interface SourceFile {
  /** Absolute. */
  file: string;
  /** With every line end as \n. */
  text: string;
  /** Stands for the bytes on disk. */
  version: string;
  isReadOnly: boolean;
}

/** Unsaved text, and the version that it began from. */
export type UnsavedFile = Omit<SourceFile, 'isReadOnly'>;

export type SymbolKind =
  'class' | 'interface' | 'enum' | 'abstract' | 'typedef' | 'function' | 'variable' | 'constructor';

export interface CodeSymbol extends Place {
  name: string;
  kind: SymbolKind;
  /** The type of a field; the package of a type. */
  container: string;
  /** Set for a type that other modules can import. */
  importPath?: string;
}

export interface Completion {
  name: string;
  kind: 'method' | 'property' | 'variable' | 'class' | 'enum' | 'namespace' | 'keyword' | 'constant';
  /** Its type or signature; for a type, its package. */
  detail: string;
  documentation?: string;
  /** Set for a type that is not in scope yet. */
  importPath?: string;
}

export interface Signature {
  before: string;
  parameters: string[];
  separator: string;
  after: string;
  active: number;
  documentation?: string;
}

/** Offsets count UTF-16 units, as JavaScript does. */
export interface Diagnostic {
  from: number;
  to: number;
  severity: 'error' | 'warning' | 'info';
  message: string;
  /** An unknown name, which an import may mend. */
  isUnresolved?: boolean;
}

export interface ClassPath {
  path: string;
  /** A library's name, `project` or `std`. */
  owner: string;
}

const file = zod.string();
const text = zod.string();
const cursor = { project, file, text, offset: zod.int().check(zod.gte(0)) };

export const codeCalls = {
  'code.read': defineCall({ project, file }).returns<SourceFile>(),
  /** Fails with `changed-elsewhere` unless the file is still at `version`. It gives the new version. */
  'code.save': defineCall({ project, file, text, version: zod.string() }).returns<string>(),
  'code.drafts': defineCall({ project }).returns<UnsavedFile[]>(),
  /** Without text the draft is dropped. `sequence` rises, as calls may overtake each other. */
  'code.keepDraft': defineCall({
    project,
    file,
    text: zod.optional(text),
    version: zod.string(),
    sequence: zod.number(),
  }).returns(),
  'code.files': defineCall({ project }).returns<string[]>(),
  'code.symbols': defineCall({ project, viewing, query: zod.string() }).returns<CodeSymbol[]>(),
  'code.typesNamed': defineCall({ project, viewing, name: zod.string() }).returns<string[]>(),
  'code.classPaths': defineCall({ project, viewing }).returns<ClassPath[]>(),
  'code.writeTags': defineCall({ project, viewing }).returns<{ file: string; count: number }>(),
  'code.complete': defineCall(cursor).returns<Completion[]>(),
  'code.hover': defineCall(cursor).returns<{ text: string; documentation?: string } | undefined>(),
  'code.signature': defineCall(cursor).returns<Signature | undefined>(),
  'code.definition': defineCall(cursor).returns<Place | undefined>(),
  'code.diagnostics': defineCall({ project, file, text }).returns<Diagnostic[]>(),
};

export type CodeEvents = Record<never, never>;
