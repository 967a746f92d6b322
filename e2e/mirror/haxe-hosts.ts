import { readFileSync } from 'node:fs';
import { archiveOf } from '../setup/toolchains';
import { json, type MirrorRequest, notFound, type Reply, redirect } from './reply';

const releases = {
  '3.4.7': '2018-02-12',
  '4.0.0-rc.5': '2019-09-12',
  '4.0.5': '2019-12-17',
  '4.1.5': '2020-12-31',
  '4.2.5': '2022-03-06',
  '4.3.6': '2024-08-07',
  '5.0.0-preview.1': '2025-07-04',
};

/** The first is the newest on the development branch. Each holds the 4.3.6 compiler. */
export const nightlies = [
  { hash: '1a2b3c4', date: '2025-07-04' },
  { hash: '9f8e7d6', date: '2025-07-01' },
];

function serveArchive(prefix: string): Reply {
  const file = archiveOf(prefix);
  return file ? { headers: { 'content-type': 'application/octet-stream' }, body: readFileSync(file) } : notFound;
}

function nightlyListing(ending: string): string {
  const row = (date: string, file: string) =>
    `${`${date} 10:11:12`.padEnd(25)}${'15234567'.padEnd(15)}<a href="${file}">${file}</a>`;
  const rows = nightlies.map(({ hash, date }) => row(date, `haxe_${date}_development_${hash}.${ending}`));
  const head = [
    'Last Modified            Size           Path',
    '-'.repeat(62),
    '',
    row('2025-07-04', `haxe_latest.${ending}`),
  ];
  return `<html><body><pre>\n${[...head, ...rows].join('\n')}\n</pre></body></html>`;
}

/** haxe.org, the nightly server, and the releases on GitHub, with their redirects. */
export function answerToolchains({ host, path, query }: MirrorRequest): Reply | undefined {
  const address = host + path;
  if (address === 'haxe.org/website-content/downloads/versions.json') {
    return json({
      current: '4.3.6',
      versions: Object.entries(releases).map(([version, date]) => ({ date, version, tag: version })),
    });
  }
  const [, version, file] = /^haxe\.org\/website-content\/downloads\/([^/]+)\/downloads\/(.+)$/.exec(address) ?? [];
  if (file) return redirect(`https://github.com/HaxeFoundation/haxe/releases/download/${version}/${file}`, 301);
  const asset = /^github\.com\/HaxeFoundation\/(?:haxe|neko)\/releases\/download\/[^/]+\/(.+)$/.exec(address)?.[1];
  if (asset) return redirect(`https://release-assets.githubusercontent.com/asset?name=${asset}`);
  // One Neko stands for all its versions.
  if (host === 'release-assets.githubusercontent.com')
    return serveArchive((query.get('name') ?? '').replace(/^neko-.*/, 'neko-'));

  const [, folder, build] = /^build\.haxe\.org\/builds\/haxe\/([^/]+)(?:\/(.*))?$/.exec(address) ?? [];
  if (folder && build === undefined) return redirect(`${path}/`, 301);
  if (folder && build === '')
    return {
      headers: { 'content-type': 'text/html' },
      body: nightlyListing(folder === 'windows64' ? 'zip' : 'tar.gz'),
    };
  if (folder) return redirect(`https://hxbuilds-hjtpx7fj.haxe.org${path}`);
  if (host === 'hxbuilds-hjtpx7fj.haxe.org')
    return nightlies.some(({ hash }) => path.includes(hash)) ? serveArchive('haxe-4.3.6-') : notFound;
  return undefined;
}
