import { digestOf } from '../system/digest';

const longestNameBytes = 200;

/** Shortens a name made from an address, which may be longer than a file system allows. Two names stay two. */
export function fitFolderName(name: string): string {
  if (Buffer.byteLength(name) <= longestNameBytes) return name;
  return `${name.replace(/[^\w.-]/g, '_').slice(0, 40)}_${digestOf(name)}`;
}
