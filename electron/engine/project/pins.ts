import { join, sep } from 'node:path';
import { type Failure, HaftError, toFailure } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { nameKey, type Pin, parsePin, pinFolderName } from '../../../shared/pins/pin';
import { entriesOf } from '../system/paths';
import { readText } from '../system/text';
import { projectVariable, type Scope } from './scope';

/** A pin that could be read, or the reason why not. */
export type PinEntry = { name: string; file: string } & (
  | { pin: Pin; problem?: undefined }
  | { pin?: undefined; problem: Failure }
);

const pinNamesIn = (folder: string) =>
  entriesOf(folder)
    .filter((entry) => entry.name.endsWith('.hxml') && !entry.isDirectory())
    .map((entry) => entry.name.slice(0, -'.hxml'.length));

/** The pins of one folder. It lists them once, so make a new one to see later changes. */
export class PinFolder {
  readonly folder: string;
  private readonly spellings = new Map<string, string[]>();
  private readonly onTrial: ReadonlySet<string>;

  /** The pins in `trialFolder` take the place of the project's own. */
  constructor(
    projectFolder: string,
    private readonly trialFolder?: string,
  ) {
    this.folder = join(projectFolder, pinFolderName);
    this.onTrial = new Set(trialFolder ? pinNamesIn(trialFolder) : []);
    for (const name of [...new Set([...pinNamesIn(this.folder), ...this.onTrial])].sort()) {
      this.spellings.set(nameKey(name), [...(this.spellings.get(nameKey(name)) ?? []), name]);
    }
  }

  names(): string[] {
    return [...this.spellings.values()].flat();
  }

  fileOf(name: string): string {
    return `${this.onTrial.has(name) ? this.trialFolder : this.folder}${sep}${name}.hxml`;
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
    if (spelling === undefined) return undefined;
    const file = this.fileOf(spelling);
    const text = readText(file);
    return text === undefined ? undefined : parsePin(spelling, text, file);
  }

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

/** Set for a trial build and all that it starts: a folder of pins that are not the project's yet. */
export const trialVariable = 'HAFT_TRIAL_PINS';

type Owner = Pick<Scope, 'folder' | 'env'>;

export const trialFolderOf = ({ folder, env }: Owner): string | undefined =>
  env[projectVariable] === folder ? env[trialVariable] : undefined;

/** The pins that a build of this project uses. */
export const pinsOf = (owner: Owner): PinFolder => new PinFolder(owner.folder, trialFolderOf(owner));
