import type { Pin } from '../../../../shared/pins/pin';
import { defineRecord } from '../../storage/records';
import { hashOf } from '../../system/fnv';
import { isJsonObject } from '../../system/json';
import type { Requirement } from './requirements';

/** What an import read and wrote, so that a later change to either can be told from the other. */
export interface ImportRecord {
  /** The project files that asked for something, from the project's root. */
  files: string[];
  requirements: Requirement[];
  /** The `stampOfPin` of each pin as the import left it, by the key of its name. */
  pins: Record<string, string>;
  /** What .mask said, and the version that it led to. */
  mask?: { wanted: string; pinned: string };
}

export const importRecord = defineRecord({
  name: 'import',
  of: 'project',
  format: 2,
  // In format 1 the requirements are `asks`.
  parse: ({ files, asks, requirements = asks, pins, mask }) =>
    Array.isArray(files) && Array.isArray(requirements) && isJsonObject(pins)
      ? ({ files, requirements, pins, mask } as ImportRecord)
      : undefined,
});

/** git may change a pin's line ends. */
export const stampOfPin = ({ text }: Pin): string => hashOf(text.replaceAll('\r', '').trim());
