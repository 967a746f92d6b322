import { libraryFiles, type SampleLibrary } from '../support/samples';
import { zipOf } from './archives';
import { type MirrorRequest, notFound, type Reply, redirect } from './reply';

/** Haxe's serialisation, with repeated strings as references, as the real server writes it. */
export function serialize(root: unknown): string {
  const strings = new Map<string, number>();
  const write = (value: unknown): string => {
    if (value === null || value === undefined) return 'n';
    if (typeof value === 'boolean') return value ? 't' : 'f';
    if (typeof value === 'number') return value === 0 ? 'z' : `i${value}`;
    if (Array.isArray(value)) return `a${value.map(write).join('')}h`;
    if (value instanceof Set) return `l${[...value].map(write).join('')}h`;
    if (typeof value !== 'string')
      return `o${Object.entries(value)
        .map(([name, field]) => write(name) + write(field))
        .join('')}g`;
    if (strings.has(value)) return `R${strings.get(value)}`;
    strings.set(value, strings.size);
    return `y${encodeURIComponent(value).length}:${encodeURIComponent(value)}`;
  };
  return write(root);
}

function stringsIn(request: string): string[] {
  const found: string[] = [];
  const pattern = /y(\d+):/g;
  for (let match = pattern.exec(request); match; match = pattern.exec(request)) {
    const end = pattern.lastIndex + Number(match[1]);
    found.push(decodeURIComponent(request.slice(pattern.lastIndex, end)));
    pattern.lastIndex = end;
  }
  return found;
}

type Published = SampleLibrary & { host: string; zip: Buffer };

const descriptionOf = ({ name, manifest }: Published) => String(manifest?.description ?? `The ${name} library`);

/** lib.haxe.org, and any other haxelib server that a test publishes to. */
export class HaxelibHost {
  private readonly published: Published[] = [];

  async publish(library: SampleLibrary, host: string, zip?: Buffer): Promise<void> {
    this.published.push({ ...library, host, zip: zip ?? (await zipOf(libraryFiles(library))) });
  }

  answer({ host, path, body, headers }: MirrorRequest): Reply | undefined {
    const own = this.published.filter((library) => library.host === host.replace('haxelib-files.', 'lib.'));
    if (path === '/api/3.0/index.n' && headers['x-haxe-remoting']) {
      const [, method, argument = ''] = stringsIn(new URLSearchParams(body.toString()).get('__x') ?? '');
      return { body: `hxr${this.call(own, method, argument)}` };
    }
    if (!path.startsWith('/files/3.0/')) return undefined;
    if (host === 'lib.haxe.org') return redirect(`https://haxelib-files.haxe.org${path}`);
    const match = own.findLast(
      ({ name, version }) => decodeURIComponent(path) === `/files/3.0/${`${name}-${version}`.replaceAll('.', ',')}.zip`,
    );
    return match ? { headers: { 'content-type': 'application/zip' }, body: match.zip } : notFound;
  }

  private call(libraries: Published[], method: string | undefined, argument: string): string {
    const wanted = argument.toLowerCase();
    if (method === 'search') {
      const names = libraries
        .filter((library) => `${library.name} ${descriptionOf(library)}`.toLowerCase().includes(wanted))
        .map(({ name }) => name);
      return serialize(new Set([...new Set(names)].map((name, id) => ({ name, id }))));
    }
    const releases = libraries.filter(({ name }) => name.toLowerCase() === wanted);
    const last = releases.at(-1);
    if (!last) return `x${serialize(`No such Project : ${argument}`)}`;
    const versions = releases.map(({ version, manifest, day = '2024-01-31' }) => ({
      comments: manifest?.releasenote ?? `Notes for ${version}`,
      date: `${day} 12:00:00`,
      name: version,
      downloads: 7,
    }));
    const about = {
      desc: descriptionOf(last),
      license: last.manifest?.license ?? 'MIT',
      tags: new Set(['cross']),
      contributors: [],
      website: last.manifest?.url ?? '',
      owner: 'sample',
    };
    return serialize({ name: last.name, ...about, versions, downloads: 7, curversion: last.version });
  }
}
