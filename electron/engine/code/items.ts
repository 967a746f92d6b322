import type { Completion, Diagnostic } from '../../../shared/contract/code';
import { fullPath, type HaxeType, printType, type TypePath } from './print-type';

/** A thing that the compiler offers or describes. */
export interface Item {
  kind: string;
  type?: HaxeType | null;
  args: {
    name?: string;
    doc?: string | null;
    kind?: unknown;
    path?: Partial<TypePath>;
    field?: { name: string; doc?: string | null; type?: HaxeType; kind?: { kind: string } };
  };
}

const kinds: Record<string, Completion['kind']> = {
  ClassField: 'property',
  AnonymousStructure: 'property',
  EnumField: 'enum',
  EnumAbstractField: 'enum',
  Local: 'variable',
  Type: 'class',
  TypeParameter: 'class',
  Package: 'namespace',
  Module: 'namespace',
  Literal: 'constant',
};

/** A doc comment without its stars and its indent. */
export const cleanDocumentation = (doc: string | null | undefined): string | undefined =>
  doc?.replace(/^[ \t]*\*? ?/gm, '').trim() || undefined;

export function describeItem({ kind, type, args }: Item, arrows: boolean): Completion | undefined {
  const { field, path } = args;
  const name =
    field?.name ?? args.name ?? (kind === 'Package' ? path?.pack?.at(-1) : path?.typeName || path?.moduleName);
  if (!name) return undefined;
  const documentation = cleanDocumentation(field?.doc ?? args.doc);
  if (kind === 'Type' && path) {
    const importPath = path.importStatus ? fullPath(path as TypePath) : undefined;
    return { name, kind: 'class', detail: path.pack?.join('.') ?? '', documentation, importPath };
  }
  const shown = field?.kind?.kind === 'FMethod' ? 'method' : (kinds[kind] ?? 'keyword');
  return { name, kind: shown, detail: printType(type ?? field?.type, arrows), documentation };
}

export interface Range {
  start: { line: number; character: number };
  end: { line: number; character: number };
}

export interface CompilerDiagnostic {
  kind: number;
  severity: number;
  range?: Range | null;
  args: unknown;
}

/** Inactive #if blocks have no message, and are left out. */
export function describeDiagnostic({
  kind,
  severity,
  args,
}: CompilerDiagnostic): Omit<Diagnostic, 'from' | 'to'> | undefined {
  const level = severity === 1 ? 'error' : severity === 2 ? 'warning' : 'info';
  if (kind === 0) return { severity: 'info', message: 'Unused import' };
  if (kind === 1) {
    const guess = (args as { kind: number; name: string }[]).find((suggestion) => suggestion.kind === 1)?.name;
    const isImportable = (args as { kind: number }[]).some((suggestion) => suggestion.kind === 0);
    const message = `Unknown identifier${guess && !isImportable ? `. Did you mean ${guess}?` : ''}`;
    return { severity: level, message, isUnresolved: true };
  }
  if (kind === 7) {
    const { entries = [] } = args as { entries?: { fields: { field: { name: string } }[] }[] };
    const names = entries.flatMap(({ fields }) => fields.map(({ field }) => field.name));
    return { severity: level, message: `Missing field ${names.join(', ')}` };
  }
  const message = typeof args === 'string' ? args : (args as { description?: string } | null)?.description;
  if (kind === 6 || !message) return undefined;
  return { severity: kind === 3 ? 'info' : level, message, isUnresolved: message.startsWith('Type not found') };
}
