import { maskSecrets, splitSecrets } from '../secrets';
import { namedRegistry, type Source } from './source';

/** A source as people think of it, whichever of lix's spellings the pin uses. */
export interface Origin {
  kind: Source['kind'];
  /** Equal for two sources that differ only in version or commit. */
  id: string;
  label: string;
  commit?: string;
  /** A web page about it. */
  page?: string;
}

function repository(host: string, path: string, commit: string | undefined, kind: Source['kind']): Origin {
  const label = `${host}/${path.replace(/\.git$/, '')}`;
  const hasPages = kind === 'gitlab' || host === 'github.com' || host === 'gitlab.com';
  return { kind, id: label.toLowerCase(), label, commit, page: hasPages ? `https://${label}` : undefined };
}

export function originOf(source: Source): Origin {
  switch (source.kind) {
    case 'haxelib': {
      const registry = namedRegistry(source) ?? 'https://lib.haxe.org/';
      const label = splitSecrets(registry).address.replace(/^\w+:\/\/([^/]*@)?|\/$/g, '');
      return {
        kind: 'haxelib',
        id: `${label}/${source.name}`.toLowerCase(),
        label,
        page: `${maskSecrets(registry)}p/${source.name}/`,
      };
    }
    case 'github':
      return repository('github.com', `${source.owner}/${source.repository}`, source.ref, 'github');
    case 'gitlab':
      return repository(source.host, source.project, source.ref, 'gitlab');
    case 'git': {
      const url = splitSecrets(source.url).address;
      const [, host, path] = /^(?:\w+:\/\/)?(?:[^/]*@)?([^/:]+(?::\d+(?=\/))?)[:/](.+)$/.exec(url) ?? [];
      if (host && path && !url.startsWith('file:')) return repository(host, path, source.ref, 'git');
      return { kind: 'git', id: url, label: url, commit: source.ref };
    }
    case 'url': {
      const [, path, commit] =
        /^https:\/\/github\.com\/([^/]+\/[^/]+)\/archive\/([0-9a-f]{40})\./.exec(source.url) ?? [];
      if (path) return repository('github.com', path, commit, 'github');
      const label = splitSecrets(source.url).address.replace(/^https?:\/\/([^/]*@)?/i, '');
      return { kind: 'url', id: label, label };
    }
  }
}
