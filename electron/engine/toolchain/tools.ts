import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { haxeVersionKind } from '../../../shared/haxe-version';
import type { Lockable } from '../../../shared/lock';
import type { Layout } from '../storage/layout';
import type { Recorded } from '../system/contents/record';
import type { Host } from '../system/host';
import { readJsonIfValid } from '../system/json';
import type { Compiler, Neko } from './locate';
import { nightlyFolder, releaseSuffix } from './platforms';

/** A compiler or a Neko that can be downloaded: its version as `name`, and its system as `source`. */
export interface Tool extends Lockable {
  kind: 'haxe' | 'neko';
  folder: string;
  /** The ending of a release's archive. A nightly has none. */
  suffix?: string;
}

/** What Haft and lix add to a compiler's folder. */
export const installersFiles = ['platform.txt', 'version.json'];

const systemOf = (suffix: string) => suffix.replace(/\.(zip|tar\.gz)$/, '');

/** Nothing for an alias, a folder of the user's, or a release that is not built for this system. */
export function compilerTool(system: Pick<Host, 'platform' | 'arch'>, { version, folder }: Compiler): Tool | undefined {
  const kind = haxeVersionKind(version);
  const suffix = kind === 'release' ? releaseSuffix(system, version) : undefined;
  const source = kind === 'nightly' ? nightlyFolder(system) : suffix && systemOf(suffix);
  return source ? { kind: 'haxe', name: version, source, folder, suffix } : undefined;
}

export const nekoTool = ({ version, folder, suffix }: Neko): Tool | undefined =>
  suffix ? { kind: 'neko', name: version, source: systemOf(suffix), folder, suffix } : undefined;

export const hostOfTool = ({ kind, suffix }: Tool): string =>
  kind === 'neko' ? 'github.com' : suffix ? 'haxe.org' : 'build.haxe.org';

const recordFile = ({ root }: Layout, { folder }: Pick<Tool, 'folder'>) =>
  join(root, '.haft', 'contents', `${basename(folder)}.json`);

export const readToolRecord = (layout: Layout, tool: Pick<Tool, 'kind' | 'folder'>): Recorded | undefined =>
  readJsonIfValid(recordFile(layout, tool)) as Recorded | undefined;

export function recordTool(layout: Layout, tool: Tool, record: Recorded): void {
  mkdirSync(dirname(recordFile(layout, tool)), { recursive: true });
  writeFileSync(recordFile(layout, tool), JSON.stringify({ format: 1, ...record }));
}

export const forgetTool = (layout: Layout, tool: Pick<Tool, 'kind' | 'folder'>): void =>
  rmSync(recordFile(layout, tool), { force: true });
