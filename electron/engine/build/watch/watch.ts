import { readFileSync } from 'node:fs';
import { digestOf } from '../../system/digest';
import { fingerprintOf, hasChangedSince, type Input, keyOf } from '../../system/inputs';
import { isFile } from '../../system/paths';
import { watchFolders } from '../../system/watch';
import type { Watched } from './watch-inputs';

interface Listener {
  onChange(paths: string[]): void;
  /** Told, once for each cause, that some changes will start no build. */
  onLimit(text: string): void;
}

/** A file that changes during this many builds in a row is written by the build. */
const mostChangesDuringBuilds = 3;

function contentsDigest(file: string): string {
  try {
    return isFile(file) ? digestOf(readFileSync(file)) : '';
  } catch {
    return '';
  }
}

/** Reports the inputs of a build that really changed. `list` is asked again each time, as a change may alter it. */
export class InputWatch {
  private watched: Watched = { inputs: [], folders: [], limits: [] };
  private known: Map<string, Input & { fingerprint: string }>;
  private readonly digests = new Map<string, string>();
  private readonly changesDuringBuilds = new Map<string, number>();
  private readonly said = new Set<string>();
  private readonly folders: ReturnType<typeof watchFolders>;
  private builtUntil = 0;

  constructor(
    private readonly list: () => Watched,
    private readonly listener: Listener,
  ) {
    const onRefusal = () =>
      this.say(
        'The system allows no more watched folders, so some changes start no build. On Linux, raise fs.inotify.max_user_watches.',
      );
    this.folders = watchFolders(
      () => this.listFolders(),
      () => this.compare(),
      // Someone is waiting for this build. A save that takes longer only leads to one more.
      { onRefusal, quietMilliseconds: 8 },
    );
    this.known = this.look();
  }

  noteBuild(isRunning: boolean): void {
    this.builtUntil = isRunning ? Number.POSITIVE_INFINITY : Date.now();
  }

  /** Takes in what has joined the list. A build read those at some time after `since`, and they may have changed. */
  extend(since: number): void {
    this.folders.renew();
    for (const [key, input] of this.look())
      if (!this.known.has(key))
        this.known.set(
          key,
          input.aspect !== 'kind' && hasChangedSince(input.path, since) ? { ...input, fingerprint: '?' } : input,
        );
    this.compare();
  }

  close(): void {
    this.folders.close();
  }

  private say(text: string): void {
    if (!this.said.has(text)) this.listener.onLimit(text);
    this.said.add(text);
  }

  private listFolders() {
    try {
      this.watched = this.list();
    } catch {
      // Halfway through an edit of .haxerc, say: what was watched before will tell when it is over.
    }
    for (const text of this.watched.limits) this.say(text);
    return this.watched.folders.map((folder) => ({ folder }));
  }

  private look() {
    return new Map(this.watched.inputs.map((input) => [keyOf(input), { ...input, fingerprint: fingerprintOf(input) }]));
  }

  private compare(): void {
    const before = this.known;
    this.known = this.look();
    const changed = [...new Map([...before, ...this.known])].filter(
      ([key, input]) =>
        (before.get(key)?.fingerprint ?? '') !== (this.known.get(key)?.fingerprint ?? '') &&
        (input.aspect !== 'contents' || this.hasNewContents(input.path)),
    );
    const paths = [...new Set(changed.map(([, { path }]) => path))].filter((path) => !this.isWrittenByBuild(path));
    if (paths.length > 0) this.listener.onChange(paths);
  }

  /** A build that writes one of its own inputs again, unchanged, must not start the next. */
  private hasNewContents(file: string): boolean {
    const before = this.digests.get(file);
    this.digests.set(file, contentsDigest(file));
    return this.digests.get(file) !== before;
  }

  /** Such as a time stamp that a `--cmd` writes for a macro, which would make it build for ever. */
  private isWrittenByBuild(path: string): boolean {
    const isSuspect = !path.endsWith('.hx') && isFile(path) && !hasChangedSince(path, this.builtUntil);
    const count = isSuspect ? (this.changesDuringBuilds.get(path) ?? 0) + 1 : 0;
    this.changesDuringBuilds.set(path, count);
    if (count < mostChangesDuringBuilds) return false;
    this.say(`${path} changes during every build, so such a change no longer starts another.`);
    return true;
  }
}
