import { classPathFlags } from '../hxml';
import type { Pin } from './pin';
import { isLinked, nameKey } from './pin';

export const patchesFolderName = 'patches';
export const patchFolderOf = (name: string): string => `${patchesFolderName}/${name}`;

const isPatchPath = (classPath: string, name: string) =>
  nameKey(classPath.replace(/^(\$\{SCOPE_DIR\}|\.)\/*|\/+$/g, '')) === nameKey(patchFolderOf(name));

/** Whether a downloaded library's pin also reads its folder of patches. */
export const isPatched = (pin: Pin): boolean =>
  !isLinked(pin) && pin.classPaths.some((path) => isPatchPath(path, pin.name));

export function isPatchLine(line: string, name: string): boolean {
  const [, flag = '', value = ''] = /^(\S+) +(.*)$/.exec(line.trim()) ?? [];
  return classPathFlags.has(flag) && isPatchPath(value, name);
}

export function withoutPatchLine(pin: Pin): string {
  if (!isPatched(pin)) return pin.text;
  const kept = pin.text.split(/(?<=\n)/).filter((line) => !isPatchLine(line, pin.name));
  return pin.text.endsWith('\n') ? kept.join('') : kept.join('').replace(/\r?\n$/, '');
}

/** The line comes last: the later class path wins, and Lime takes the one above `-D NAME` for the library's folder. */
export function withPatchLine(pin: Pin): string {
  if (isPatched(pin)) return pin.text;
  const line = `-cp \${SCOPE_DIR}/${patchFolderOf(pin.name)}`;
  return pin.text.endsWith('\n') ? `${pin.text}${line}\n` : `${pin.text}\n${line}`;
}
