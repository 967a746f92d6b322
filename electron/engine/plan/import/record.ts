import { join } from 'node:path';
import type { Pin } from '../../../../shared/pins/pin';
import type { Scope } from '../../project/scope';
import { recordsOf } from '../../storage/records';
import { hashOf } from '../../system/fnv';
import { isJsonObject, readJsonIfValid } from '../../system/json';
import type { Ask } from './asks';

/** What an import read and wrote, so that a later change to either can be told from the other. */
export interface ImportRecord {
  format: 1;
  /** The project files that asked for something, from the project's root. */
  files: string[];
  asks: Ask[];
  /** The `stampOf` each pin as the import left it, by the key of its name. */
  pins: Record<string, string>;
  /** What .mask said, and the version that it led to. */
  mask?: { wanted: string; pinned: string };
}

type Project = Pick<Scope, 'layout' | 'folder'>;

export const importRecordFile = ({ layout, folder }: Project): string =>
  join(recordsOf({ layout, folder }), 'import.json');

export function readImportRecord(project: Project): ImportRecord | undefined {
  const record = readJsonIfValid(importRecordFile(project)) as ImportRecord | undefined;
  const isWhole = Array.isArray(record?.files) && Array.isArray(record.asks) && isJsonObject(record.pins);
  return isWhole && record?.format === 1 ? record : undefined;
}

/** git may change a pin's line ends. */
export const stampOf = ({ text }: Pin): string => hashOf(text.replaceAll('\r', '').trim());
