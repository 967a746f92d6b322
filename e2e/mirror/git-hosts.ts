import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { commit, type Files, git, writeFiles } from '../support/files';
import { json, type MirrorRequest, notFound, type Reply, redirect, tokensOf, unauthorized } from './reply';

/** A real repository, which the mirror serves as GitHub, as GitLab and over git's own protocol. */
export class Repository {
  /** If set, it is private. */
  token?: string;

  constructor(
    readonly folder: string,
    readonly name: string,
  ) {
    git(writeFiles(folder, {}), 'init', '--quiet');
  }

  commit(files: Files, message = 'Change'): string {
    return commit(this.folder, message, files);
  }

  git(...args: string[]): string {
    return git(this.folder, ...args);
  }

  resolve(ref: string): string | undefined {
    try {
      return this.git('rev-parse', '--verify', '--quiet', '--end-of-options', `${ref || 'HEAD'}^{commit}`);
    } catch {
      return undefined;
    }
  }

  bytes(args: string[], input?: Buffer): Buffer {
    return execFileSync('git', ['-c', 'uploadpack.allowAnySHA1InWant=true', ...args], {
      cwd: this.folder,
      input,
      maxBuffer: 1 << 30,
      stdio: 'pipe',
    });
  }

  admits(request: MirrorRequest): boolean {
    return !this.token || tokensOf(request).includes(this.token);
  }
}

export class GitHosts {
  private readonly repositories = new Map<string, Repository>();

  constructor(private readonly folder: string) {}

  /** `address` is such as `github.com/owner/name`. */
  create(address: string): Repository {
    const repository = new Repository(
      join(this.folder, String(this.repositories.size)),
      address.slice(address.lastIndexOf('/') + 1),
    );
    this.repositories.set(address, repository);
    return repository;
  }

  answer(request: MirrorRequest): Reply | undefined {
    return this.answerGit(request) ?? this.answerGitHub(request) ?? this.answerGitLab(request);
  }

  private find(address: string, request: MirrorRequest): Repository | undefined {
    const repository = this.repositories.get(address);
    return repository?.admits(request) ? repository : undefined;
  }

  private answerGit(request: MirrorRequest): Reply | undefined {
    const [, address, action] =
      /^(.+?)(?:\.git)?\/(info\/refs|git-upload-pack)$/.exec(request.host + request.path) ?? [];
    if (!address) return undefined;
    const repository = this.find(address, request);
    if (!repository) return unauthorized;
    if (action === 'info/refs') {
      const refs = repository.bytes(['upload-pack', '--stateless-rpc', '--advertise-refs', '.']);
      const body = Buffer.concat([Buffer.from('001e# service=git-upload-pack\n0000'), refs]);
      return { headers: { 'content-type': 'application/x-git-upload-pack-advertisement' }, body };
    }
    const input = request.headers['content-encoding'] === 'gzip' ? gunzipSync(request.body) : request.body;
    return {
      headers: { 'content-type': 'application/x-git-upload-pack-result' },
      body: repository.bytes(['upload-pack', '--stateless-rpc', '.'], input),
    };
  }

  private answerGitHub(request: MirrorRequest): Reply | undefined {
    const { host, path, query } = request;
    if (!host.endsWith('github.com')) return undefined;
    const [, name, action, rest = ''] = /^(?:\/repos)?\/([^/]+\/[^/]+)\/([^/]+)\/?(.*)$/.exec(path) ?? [];
    const repository = this.find(`github.com/${name}`, request);
    const sha = repository?.resolve(decodeURIComponent(rest.replace(/\.tar\.gz$/, '')) || (query.get('sha') ?? ''));
    if (!repository || !sha) return notFound;
    const download = `https://codeload.github.com/${name}/tar.gz/${sha}`;
    if (action === 'commits') return json([{ sha }]);
    if (action === 'tarball') return redirect(repository.token ? `${download}?token=${repository.token}` : download);
    if (action === 'archive') return repository.token ? notFound : redirect(download);
    return {
      isChunked: true,
      body: repository.bytes(['archive', '--format=tar.gz', `--prefix=${repository.name}-${sha}/`, sha]),
    };
  }

  private answerGitLab(request: MirrorRequest): Reply | undefined {
    const [, project, action, ref = ''] =
      /^\/api\/v4\/projects\/([^/]+)\/repository\/([^/]+)\/?(.*)$/.exec(request.path) ?? [];
    if (!project) return undefined;
    const repository = this.find(`${request.host}/${decodeURIComponent(project)}`, request);
    const sha = repository?.resolve(decodeURIComponent(ref) || (request.query.get('sha') ?? ''));
    if (!repository || !sha) return json({ message: '404 Project Not Found' }, 404);
    if (action === 'commits') return json(ref ? { id: sha } : [{ id: sha }]);
    if (action === 'branches' || action === 'tags') {
      const names = repository.git(
        'for-each-ref',
        '--format=%(refname:short)',
        action === 'tags' ? 'refs/tags' : 'refs/heads',
      );
      return json(
        names
          .split('\n')
          .filter(Boolean)
          .map((name) => ({ name })),
      );
    }
    // GitLab's guard against pages that embed an archive.
    if (/^(cors|no-cors|websocket)$/.test(request.headers['sec-fetch-mode'] ?? '')) return { status: 406 };
    const body = repository.bytes(['archive', '--format=zip', `--prefix=${repository.name}-${sha}-${sha}/`, sha]);
    return { headers: { 'content-type': 'application/zip' }, body };
  }
}
