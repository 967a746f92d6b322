import { relative } from 'node:path';
import type { Owner } from '../storage/records';
import { defineRecord } from '../storage/records';

// A mark says what is unusual about a copy in the cache. Most have none, so the shims can afford to look for one.

function defineMark<Value extends object>(name: string, isExpendable = false) {
  const record = defineRecord<'cache', Value>({ name, of: 'cache', format: 1, isExpendable });
  const keyOf = ({ layout, folder }: Owner) => encodeURIComponent(relative(layout.cache, folder)).slice(-200);
  return {
    file: (copy: Owner) => record.file(copy, keyOf(copy)),
    read: (copy: Owner) => record.read(copy, keyOf(copy)),
    /** Without a value, the mark is removed. */
    set: (copy: Owner, value?: Value) =>
      value ? record.write(copy, value, keyOf(copy)) : record.remove(copy, keyOf(copy)),
  };
}

/** Set where a copy holds other files than its folder's name says. */
export const originMark = defineMark<{ origin: string }>('origin');

/** Set until a library's scripts have run. If the user has chosen to skip them, it counts as ready all the same. */
export const scriptsMark = defineMark<{ isSkipped?: boolean }>('scripts');

/** How a copy differed from its record when it was last read, and the stamps of both then. */
export const differencesMark = defineMark<{ stamp: string; edited: string[]; missing: string[] }>('differences', true);
