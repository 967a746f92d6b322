import { join, resolve } from 'node:path';
import { commandLine } from '../../../shared/command-line';
import { emptyRef, type GitRef, type PinCommit } from '../../../shared/contract/graph';
import { HaftError } from '../../../shared/errors';
import { limits } from '../../../shared/limits';
import { lockName } from '../../../shared/lock';
import { didYouMean } from '../../../shared/nearest';
import { patchesFolderName } from '../../../shared/pins/patch';
import { pinFileName, pinFolderName } from '../../../shared/pins/pin';
import type { Reading } from '../formats/description';
import { describeState } from '../formats/project-files';
import { haxercName } from '../project/haxerc';
import { filesInMemory, ProjectState, pinNameOf } from '../project/state';
import { gitComplaint, tryGit } from '../system/git';
import type { Host } from '../system/host';

const mostCommits = 300;

/** The links that a project's state may be read through. */
const isFollowed = (path: string) => [pinFolderName, haxercName, lockName].includes(path) || /^.*\.hxml$/.test(path);

/** Reads a project's git repository. It uses only plumbing that runs no filter, hook or transport, and writes nothing. */
export class Repository {
  private constructor(
    private readonly host: Host,
    private readonly folder: string,
    /** Where HEAD is, and where the refs are. They differ in a worktree. */
    readonly gitFolders: string[],
  ) {}

  static async open(host: Host, folder: string): Promise<Repository> {
    const result = await tryGit(host, ['rev-parse', '--git-dir', '--git-common-dir'], { cwd: folder, isOffline: true });
    if (result.status === 0)
      return new Repository(
        host,
        folder,
        result.stdout
          .toString()
          .trim()
          .split('\n')
          .map((path) => resolve(folder, path)),
      );
    if (result.stderr.includes('not a git repository')) {
      throw new HaftError(
        'no-repository',
        `${folder} is not in a git repository, so there is nothing to compare with.`,
        'Run `git init` there and commit the pins.',
      );
    }
    throw new HaftError(
      'git',
      `git cannot read the repository of ${folder}: ${gitComplaint(result)}.`,
      'Run `git status` there to see more.',
    );
  }

  /** The branch, or a short id on a detached HEAD. */
  async head(): Promise<string> {
    const branch = await this.maybe(['symbolic-ref', '--quiet', '--short', 'HEAD']);
    return branch ?? `${await this.maybe(['rev-parse', '--short', 'HEAD'])} (detached)`;
  }

  async refs(): Promise<GitRef[]> {
    const listing = await this.read([
      'for-each-ref',
      '--sort=-creatordate',
      '--format=%(refname) %(refname:short)',
      'refs/heads',
      'refs/remotes',
      'refs/tags',
    ]);
    const kinds: Record<string, GitRef['kind']> = { heads: 'branch', remotes: 'remote', tags: 'tag' };
    // git's short name is `heads/NAME` or `tags/NAME` where a branch and a tag share one.
    const refs = [...listing.toString().matchAll(/^refs\/(\w+)\/\S+(?<!\/HEAD) (.+)$/gm)];
    return refs.map(([, group = '', name = '']) => ({ name, kind: kinds[group] ?? 'branch' }));
  }

  /** Two refs to compare, or without `to` one ref and the working tree. A file that git ignores is no change. */
  async sides(from: string, to?: string, reading?: Reading): Promise<[before: ProjectState, after: ProjectState]> {
    const before = await this.stateAt(from, reading);
    if (to !== undefined) return [before, await this.stateAt(to, reading)];
    const working = new ProjectState(this.folder);
    const options = ['-z', '--others', '--ignored', '--exclude-standard'];
    const ignored = (await this.read(['ls-files', ...options, '--', haxercName, pinFolderName])).toString().split('\0');
    const unchanged = [...working.pinning()].filter(([path]) => ignored.includes(path) && !before.bytes(path));
    return [unchanged.reduce((state, [path, bytes]) => state.with(path, bytes), before), working];
  }

  /** A commit's pins and lock, and with `reading` its build files too. Before the first commit, HEAD has none. */
  async stateAt(ref: string, reading?: Reading, withPatches = false): Promise<ProjectState> {
    const blobs = await this.blobsAt(ref);
    const loaded = new Map<string, Buffer>();
    const missing = new Set<string>();
    const files = filesInMemory(blobs.keys(), (path) => {
      if (blobs.has(path) && !loaded.has(path)) missing.add(path);
      return loaded.get(path);
    });
    // A state is read without waiting, so what a reading has missed is fetched for the next, until it misses nothing.
    for (;;) {
      const state = new ProjectState(this.folder, files);
      state.pinning();
      for (const path of withPatches ? blobs.keys() : [])
        if (path.startsWith(`${patchesFolderName}/`)) state.bytes(path);
      if (reading) describeState(state, reading);
      if (missing.size === 0) return state;
      for (const [path, bytes] of await this.contentsOf(blobs, [...missing], ref)) loaded.set(path, bytes);
      missing.clear();
    }
  }

  private async blobsAt(ref: string): Promise<Map<string, string>> {
    const commit = await this.commitOf(ref);
    if (!commit) return new Map();
    const blobs = new Map<string, string>();
    const gather = async (tree: string[], prefix: string) => {
      for (const entry of (await this.read(['ls-tree', '-r', '-z', '-l', ...tree])).toString().split('\0')) {
        const [, mode, id = '', size, name] = /^(\d+) blob (\w+) +(\d+)\t(.*)$/s.exec(entry) ?? [];
        const path = prefix + name;
        if (mode?.startsWith('100') && Number(size) <= limits.textFileBytes) blobs.set(path, id);
        if (mode !== '120000' || !isFollowed(path)) continue;
        const target = await this.targetOf(commit, path);
        if (target?.kind === 'blob') blobs.set(path, target.id);
        else if (target && path === pinFolderName) await gather(['--full-tree', target.id], `${path}/`);
      }
    };
    await gather([commit], '');
    return blobs;
  }

  /** What a link leads to in a commit. */
  private async targetOf(commit: string, path: string): Promise<{ id: string; kind: string } | undefined> {
    const answer = (
      await this.read(['cat-file', '--batch-check', '--follow-symlinks'], `${commit}:./${path}\n`)
    ).toString();
    const [, id, kind] = /^(\w+) (blob|tree) /.exec(answer) ?? [];
    if (answer.startsWith('symlink ') && (path === pinFolderName || path === haxercName || pinNameOf(path)))
      throw new HaftError(
        'git',
        `${join(this.folder, path)} is a link out of the repository, so git does not know what it held.`,
        'Compare in the repository that it leads to.',
      );
    return id && kind ? { id, kind } : undefined;
  }

  private async contentsOf(blobs: Map<string, string>, paths: string[], ref: string): Promise<Map<string, Buffer>> {
    const batch = await this.read(['cat-file', '--batch'], paths.map((path) => `${blobs.get(path)}\n`).join(''));
    const files = new Map<string, Buffer>();
    let position = 0;
    for (const path of paths) {
      const start = batch.indexOf('\n', position) + 1;
      const size = Number(batch.toString('latin1', position, start).split(' ')[2]);
      if (Number.isNaN(size))
        throw new HaftError(
          'git',
          `git does not have the contents of ${path} at ${ref}.`,
          'Run `git fetch`, then try again.',
        );
      files.set(path, batch.subarray(start, start + size));
      position = start + size + 1;
    }
    return files;
  }

  /** The newest commits that changed the pins, or one library's. */
  async history(library?: string): Promise<PinCommit[]> {
    if (!(await this.commitOf('HEAD'))) return [];
    const paths = library ? [`:(literal,icase)${pinFileName(library)}`] : [pinFolderName, haxercName];
    const options = [
      '--no-show-signature',
      '--no-ext-diff',
      '--no-textconv',
      '--no-renames',
      '--relative',
      '--name-only',
      '--root',
      '-z',
    ];
    const log = await this.read([
      'log',
      `--max-count=${mostCommits}`,
      '--format=%x01%H%x00%P%x00%an%x00%aI%x00%s',
      ...options,
      'HEAD',
      '--',
      ...paths,
    ]);
    return log
      .toString()
      .split('\x01')
      .slice(1)
      .map((record) => {
        const [id = '', parents = '', author = '', date = '', subject = '', ...files] = record.split('\0');
        const touched = files
          .map((file) => file.trim())
          .flatMap((file) => (file === haxercName ? 'Haxe' : (pinNameOf(file) ?? [])));
        return { id, parent: parents.split(' ')[0] || undefined, author, date, subject, touched };
      });
  }

  private async commitOf(ref: string): Promise<string | undefined> {
    if (ref === emptyRef) return undefined;
    const [, one, other] = /^(.*?)\.\.\.(.*)$/.exec(ref) ?? [];
    if (one !== undefined) return this.forkOf(one || 'HEAD', other || 'HEAD');
    const isSpellable = /^[^-\p{Cc}][^\p{Cc}]*$/u.test(ref);
    const commit = isSpellable ? await this.maybe(['rev-parse', '--verify', '--quiet', `${ref}^{commit}`]) : undefined;
    if (ref === 'HEAD' || /^[0-9a-f]+$/.test(commit ?? '')) return commit;
    const guess = didYouMean(
      ref,
      (await this.refs()).map(({ name }) => name),
    );
    throw new HaftError(
      'unknown-ref',
      `The repository of ${this.folder} has no branch, tag or commit named ${ref}.`,
      (await this.shallowHint(guess)) ?? 'Check the name, or run `git fetch`.',
    );
  }

  /** As git reads `A...B`: the commit at which the two parted. */
  private async forkOf(one: string, other: string): Promise<string> {
    const commits = [await this.commitOf(one), await this.commitOf(other)].flatMap((id) => id ?? []);
    const fork = await this.maybe(['merge-base', ...commits]);
    if (fork) return fork;
    const hint =
      (await this.shallowHint()) ?? `Compare them as they are, with ${commandLine('haft diff', one, other)}.`;
    throw new HaftError('unknown-ref', `${one} and ${other} have no commit in common in ${this.folder}.`, hint);
  }

  private async shallowHint(guess?: string): Promise<string | undefined> {
    if ((await this.maybe(['rev-parse', '--is-shallow-repository'])) !== 'true') return guess;
    const cure = 'Run `git fetch --unshallow`, or in GitHub Actions check out with `fetch-depth: 0`.';
    return `This clone is shallow, so it lacks older commits, and maybe other branches. ${cure} ${guess ?? ''}`.trim();
  }

  private async maybe(args: string[]): Promise<string | undefined> {
    const { status, stdout } = await tryGit(this.host, args, { cwd: this.folder, isOffline: true });
    return status === 0 ? stdout.toString().trim() : undefined;
  }

  private async read(args: string[], input?: string): Promise<Buffer> {
    const result = await tryGit(this.host, args, { cwd: this.folder, input, isOffline: true });
    if (result.status === 0) return result.stdout;
    throw new HaftError(
      'git',
      `git ${args[0]} failed in ${this.folder}: ${gitComplaint(result)}.`,
      'Run `git status` there to see more.',
    );
  }
}
