import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import pLimit from 'p-limit';
import type { Draft } from '../../../shared/contract/code';
import type { Context } from '../storage/context';
import { digestOf } from '../system/digest';
import { writeAtomically } from '../system/files';
import { readOwnRecord } from '../system/json';
import { namesIn } from '../system/paths';

/** Unsaved text, kept in the settings folder so that closing the window or a crash loses none. */
export class Drafts {
  private readonly inTurn = pLimit(1);
  private readonly latest = new Map<string, number>();

  constructor(private readonly context: Context) {}

  async list(project: string): Promise<Draft[]> {
    await this.written();
    const folder = this.folderOf(project);
    const names = namesIn(folder).filter((name) => /^\w+\.json$/.test(name));
    return names.flatMap((name) => readOwnRecord<Draft>(join(folder, name)) ?? []);
  }

  /** Of several that wait for the disk, only the one with the highest `sequence` is written. */
  async keep(project: string, file: string, draft: Draft | undefined, sequence: number): Promise<void> {
    const record = join(this.folderOf(project), `${digestOf(file)}.json`);
    this.latest.set(record, Math.max(sequence, this.latest.get(record) ?? 0));
    await this.inTurn(async () => {
      if (this.latest.get(record) !== sequence) return;
      if (draft) await writeAtomically(record, JSON.stringify(draft), this.context.host.platform, 0o600);
      else await rm(record, { force: true });
    });
  }

  written(): Promise<void> {
    return this.inTurn(() => undefined);
  }

  private folderOf(project: string): string {
    return join(this.context.layout.haftHome, 'drafts', digestOf(project));
  }
}
