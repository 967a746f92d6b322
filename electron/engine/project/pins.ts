import { join, sep } from 'node:path';
import { type Failure, HaftError, toFailure } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { memoize } from '../../../shared/memoize';
import { nameKey, type Pin, parsePin, pinFolderName } from '../../../shared/pins/pin';
import { entriesOf } from '../system/paths';
import { readText } from '../system/text';
import type { ProjectFolder } from './scope';
import { stateFolderOf } from './scope';

/** A pin that could be read, or the reason why not. */
export type PinEntry = { name: string; file: string } & (
  | { pin: Pin; problem?: undefined }
  | { pin?: undefined; problem: Failure }
);

/** The pins of one folder. It reads each once, so make a new one to see later changes. */
export class PinFolder {
  readonly folder: string;
  private readonly spellings = new Map<string, string[]>();

  /** By default they come from the disk. */
  constructor(
    projectFolder: string,
    fileNames = entriesOf(join(projectFolder, pinFolderName)).flatMap((entry) =>
      entry.isDirectory() ? [] : entry.name,
    ),
    private readonly read = (name: string) => readText(this.fileOf(name)),
  ) {
    this.folder = join(projectFolder, pinFolderName);
    for (const name of fileNames.flatMap((file) => /^(.*)\.hxml$/s.exec(file)?.[1] ?? []).sort())
      this.spellings.set(nameKey(name), [...(this.spellings.get(nameKey(name)) ?? []), name]);
  }

  names(): string[] {
    return [...this.spellings.values()].flat();
  }

  fileOf(name: string): string {
    return `${this.folder}${sep}${name}.hxml`;
  }

  /** The stored spelling of a name given in any letter case. */
  spellingOf(name: string): string | undefined {
    const spellings = this.spellings.get(nameKey(name)) ?? [];
    if (spellings.length < 2) return spellings[0];
    throw new HaftError(
      'ambiguous-pin',
      `${listWords(spellings.map((spelling) => this.fileOf(spelling)))} differ only by letter case.`,
      'Delete one of them: Windows and macOS cannot hold both.',
    );
  }

  get(name: string): Pin | undefined {
    const spelling = this.spellingOf(name);
    return spelling === undefined ? undefined : this.parse(spelling);
  }

  private readonly parse = memoize((name: string) => {
    const text = this.read(name);
    return text === undefined ? undefined : parsePin(name, text, this.fileOf(name));
  });

  /** Every pin. One that is broken does not hide the rest. */
  all(): PinEntry[] {
    return this.names().flatMap((name): PinEntry | [] => {
      const file = this.fileOf(name);
      try {
        const pin = this.get(name);
        return pin ? { name, file, pin } : [];
      } catch (error) {
        return { name, file, problem: toFailure(error) };
      }
    });
  }
}

/** The pins that a build of this project uses. */
export const pinsOf = (place: ProjectFolder): PinFolder => new PinFolder(stateFolderOf(place));
