import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { BuildStatus } from '../../../../shared/contract/builds';
import type { LogLine } from '../../../../shared/contract/tasks';
import type { Layout } from '../../storage/layout';
import { digestOf } from '../../system/digest';
import { readOwnRecord } from '../../system/json';
import { namesIn } from '../../system/paths';

const mostBuilds = 30;

/** A project's recent builds, kept in the settings folder. A record that is damaged is left out. */
export class BuildHistory {
  private readonly folder: string;

  constructor(layout: Layout, project: string) {
    this.folder = join(layout.haftHome, 'builds', digestOf(project));
  }

  /** Newest first. */
  list(): BuildStatus[] {
    return this.ids().flatMap((id) => readOwnRecord<BuildStatus>(this.fileOf(id, 'status')) ?? []);
  }

  latest(): BuildStatus | undefined {
    const [id] = this.ids();
    return id === undefined ? undefined : readOwnRecord(this.fileOf(id, 'status'));
  }

  logOf(id: number): LogLine[] {
    return readOwnRecord<{ lines: LogLine[] }>(this.fileOf(id, 'log'))?.lines ?? [];
  }

  async add(status: BuildStatus, lines: LogLine[]): Promise<void> {
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    await writeFile(this.fileOf(status.id, 'log'), JSON.stringify({ lines }));
    await writeFile(this.fileOf(status.id, 'status'), JSON.stringify(status));
    for (const id of this.ids().slice(mostBuilds))
      for (const part of ['status', 'log'] as const) await rm(this.fileOf(id, part), { force: true });
  }

  private ids(): number[] {
    const ids = namesIn(this.folder).map((name) => Number.parseInt(name, 10));
    return [...new Set(ids.filter(Number.isFinite))].sort((a, b) => b - a);
  }

  private fileOf(id: number, part: 'status' | 'log'): string {
    return join(this.folder, `${id}.${part}.json`);
  }
}
