import { rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { orElse } from '../../../shared/errors';
import { writeAtomically } from '../system/atomic-write';
import { hashOf } from '../system/fnv';
import type { JsonObject } from '../system/json';
import { readJsonIfValid } from '../system/json';
import { isInside, namesIn, oneSpelling } from '../system/paths';
import type { Layout } from './layout';

/** A project, or an entry of the cache. */
export interface Owner {
  layout: Layout;
  folder: string;
}

/** The one folder that holds all that Haft knows of a project. */
export function recordsOf({ layout, folder }: Owner): string {
  const project = oneSpelling(folder);
  const label = basename(project)
    .replace(/[^\w-]/g, '')
    .slice(0, 30);
  return join(layout.projectRecords, `${label}-${hashOf(project)}`);
}

/** Haft's own folder on the volume of an entry of the cache, so that a rename between the two is atomic. */
export const recordsBeside = ({ layout, folder }: Owner): string =>
  isInside(layout.cache, folder) ? layout.cacheRecords : layout.toolRecords;

const folders = {
  user: ({ layout }: Pick<Owner, 'layout'>) => layout.haftHome,
  project: recordsOf,
  cache: recordsBeside,
};
type Kind = keyof typeof folders;

interface Definition<Of extends Kind, Value> {
  name: string;
  of: Of;
  format: number;
  /** Checks what is stored, which has this format or an earlier one. Without it, that is taken as it is. */
  parse?(stored: JsonObject): Value | undefined;
  /** Haft can work it out again, so a failure to write it is ignored. */
  isExpendable?: boolean;
}

/**
 * Declares a kind of private file: `NAME.json`, or with a key `NAME/KEY.json`. It is written atomically, with its format.
 * One that is damaged, or from a newer Haft, reads as absent.
 */
export function defineRecord<Of extends Kind, Value extends object>(definition: Definition<Of, Value>) {
  type Whose = Of extends 'user' ? Pick<Owner, 'layout'> : Owner;
  const { name, of, format, parse = (stored) => stored as Value, isExpendable } = definition;
  const base = (owner: Whose) => join(folders[of](owner as Owner), name);
  const file = (owner: Whose, key?: string) => `${key === undefined ? base(owner) : join(base(owner), key)}.json`;
  const textOf = (value: Value) => `${JSON.stringify({ format, ...value }, null, of === 'user' ? 2 : 0)}\n`;
  return {
    format,
    file,
    textOf,
    keys: (owner: Whose): string[] =>
      namesIn(base(owner)).flatMap((entry) => /^([^.].*)\.json$/.exec(entry)?.[1] ?? []),
    read(owner: Whose, key?: string): Value | undefined {
      const { format: found = 1, ...stored } = readJsonIfValid(file(owner, key)) ?? { format: null };
      return typeof found === 'number' && found <= format ? parse(stored) : undefined;
    },
    write(owner: Whose, value: Value, key?: string): void {
      // Several users may share a cache.
      const options = { mode: of === 'cache' ? undefined : 0o600, isExpendable: of !== 'user' };
      const write = () => writeAtomically(file(owner, key), textOf(value), options);
      if (isExpendable) orElse(write, undefined);
      else write();
    },
    remove: (owner: Whose, key?: string): void => rmSync(file(owner, key), { force: true }),
  };
}
