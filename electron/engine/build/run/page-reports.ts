import { dirname, resolve } from 'node:path';
import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';
import * as zod from 'zod/mini';
import { orElse } from '../../../../shared/errors';
import { splitLines } from '../../../../shared/hxml';
import type { Place } from '../../../../shared/problems/place';
import type { Log } from '../../system/job';
import { isFile, isInside } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import { readText } from '../../system/text';
import { stampOf } from '../../system/walk';

const reportsSchema = zod.array(
  zod.object({ text: zod.string(), stack: zod.optional(zod.string()), times: zod.optional(zod.number()) }),
);
const mostFrames = 8;

/** `--debug` writes sources such as `file:////home/x/Main.hx` and `file:///C:/x/Main.hx`. */
function pathOfSource(source: string, folder: string): string {
  const path = source.replace(/^file:\/*(?=[a-z]:)/i, '').replace(/^file:\/+/, '/');
  return resolve(folder, isFile(resolve(folder, path)) ? path : orElse(() => decodeURIComponent(path), path));
}

/** Turns what a page reports into lines of the log, at their places in the Haxe code. */
export class PageReports {
  private readonly maps = new Map<string, { stamp: string; map?: TraceMap }>();

  /** `fileAt` gives the file that the preview serves at an address. */
  constructor(
    private readonly fileAt: (address: string) => string | undefined,
    private readonly project: string,
    private readonly isOwn: (file: string) => boolean,
  ) {}

  read(body: string, log: Log): void {
    for (const { text, stack, times } of reportsSchema.parse(JSON.parse(body))) {
      const [line = ''] = splitLines(text);
      if (times) log('step', `${times} times so far: ${line}`);
      else if (stack === undefined) log('out', text);
      else log('err', this.describeError(line, stack));
    }
  }

  private describeError(message: string, stack: string): string[] {
    const places = [...stack.matchAll(/(https?:\/\/[^\s)]+?):(\d+):(\d+)/g)]
      .flatMap(([, address = '', line, column]) => this.placeOf(address, Number(line), Number(column)) ?? [])
      .filter(({ file }) => !/haxe[\\/](Value)?Exception\.hx$/.test(file));
    const place = places.find(({ file }) => this.isOwn(file)) ?? places[0];
    if (!place) return [`Uncaught exception in the page: ${message} (a debug build would show its line)`];
    const { file, line, column = 1 } = place;
    const others = places.filter((other) => other !== place).slice(0, mostFrames);
    return [
      `${this.shown(file)}:${line}: character ${column} : Uncaught exception in the page: ${message}`,
      ...others.map((frame) => `Called from ${this.shown(frame.file)} line ${frame.line}`),
    ];
  }

  private shown(file: string): string {
    return isInside(this.project, file) ? fromRoot(this.project, file) : file;
  }

  private placeOf(address: string, line: number, column: number): Place | undefined {
    const file = this.fileAt(`${address.replace(/[?#].*/, '')}.map`);
    if (!file || line < 1) return undefined;
    const stamp = stampOf(file);
    if (this.maps.get(file)?.stamp !== stamp)
      this.maps.set(file, { stamp, map: orElse(() => new TraceMap(readText(file) ?? ''), undefined) });
    const { map } = this.maps.get(file) ?? {};
    const found = map && originalPositionFor(map, { line, column: Math.max(0, column - 1) });
    return found?.source
      ? { file: pathOfSource(found.source, dirname(file)), line: found.line, column: found.column + 1 }
      : undefined;
  }
}
