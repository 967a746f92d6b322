/** The part of Haxe's serialisation format that lib.haxe.org's remoting uses. */

export class MalformedSerialization extends Error {}

/** A value that the server threw. */
export class Thrown {
  constructor(readonly value: unknown) {}
}

const deepestNesting = 64;
const longestRunOfNulls = 10_000;

export function serializeStrings(strings: readonly string[]): string {
  const encoded = strings.map((text) => encodeURIComponent(text));
  return `a${encoded.map((text) => `y${text.length}:${text}`).join('')}h`;
}

/** Old entries hold bytes that are not UTF-8, so this must not throw. */
function percentDecode(encoded: string): string {
  return encoded.replaceAll('+', ' ').replace(/(?:%[0-9a-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return Buffer.from(run.replaceAll('%', ''), 'hex').toString('latin1');
    }
  });
}

export function unserialize(text: string): unknown {
  const strings: string[] = [];
  let position = 0;

  const match = (pattern: RegExp): string => {
    pattern.lastIndex = position;
    const found = pattern.exec(text)?.[0];
    if (found === undefined) throw new MalformedSerialization(`unexpected text at ${position}`);
    position += found.length;
    return found;
  };
  const skip = (tag: string): boolean => {
    if (text[position] !== tag) return false;
    position += 1;
    return true;
  };

  const readString = (): string => {
    const length = Number.parseInt(match(/\d+:/y), 10);
    if (position + length > text.length) throw new MalformedSerialization('a string is cut off');
    const value = percentDecode(text.slice(position, position + length));
    position += length;
    strings.push(value);
    return value;
  };

  const readList = (depth: number): unknown[] => {
    const items: unknown[] = [];
    while (!skip('h')) {
      if (!skip('u')) items.push(read(depth));
      else for (let left = Math.min(Number(match(/\d+/y)), longestRunOfNulls); left > 0; left--) items.push(null);
    }
    return items;
  };

  const readObject = (depth: number): Record<string, unknown> => {
    const fields: [string, unknown][] = [];
    while (!skip('g')) {
      const name = read(depth);
      if (typeof name !== 'string') throw new MalformedSerialization('a field has no name');
      fields.push([name, read(depth)]);
    }
    return Object.fromEntries(fields);
  };

  function read(depth: number): unknown {
    if (depth > deepestNesting) throw new MalformedSerialization('it is nested too deeply');
    const tag = match(/[ntfzidyRalox]/y);
    if (tag === 'i' || tag === 'd') return Number(match(tag === 'i' ? /-?\d+/y : /[\d.eE+-]+/y));
    if (tag === 'y') return readString();
    if (tag === 'R') return strings[Number(match(/\d+/y))];
    if (tag === 'a' || tag === 'l') return readList(depth + 1);
    if (tag === 'o') return readObject(depth + 1);
    if (tag === 'x') return new Thrown(read(depth + 1));
    return { n: null, t: true, f: false, z: 0 }[tag];
  }

  return read(0);
}
