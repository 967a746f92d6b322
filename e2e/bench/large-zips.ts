import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram } from '../../electron/engine/system/find-program';
import { walk } from '../../electron/engine/system/walk';
import { zipOf } from '../mirror/archives';
import { lixEnvironment, lixScript } from '../setup/lix';
import { type Files, writeFiles } from '../support/files';
import { peakMegabytes } from '../support/memory';
import { haftScript } from '../support/places';
import { haxerc, libraryFiles, pinText } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { fromEmptyCache, timed } from './commands';
import { heading, mediansOf, ms, report } from './measure';

/** Like Lime, hxcpp, OpenFL and Flixel: how many source files each has, and the megabytes of each of its binaries. */
const shapes = {
  platform: { sources: 1800, binaries: [9, 7, 6, 4, 3, 3, 2, 2, 1, 1, 1, 1] },
  native: { sources: 970, binaries: [3, 2, 2, 1, 1, 1] },
  display: { sources: 1160, binaries: [2, 1] },
  engine: { sources: 450, binaries: [] },
};

/** Zips by their library's name. The sources are cut from Haxe's standard library, and the binaries from Node. */
export async function largeZips(sandbox: Sandbox): Promise<Record<string, Buffer>> {
  const everything = { enters: () => true, takes: () => true };
  const { files } = walk(join(sandbox.haxeRoot, 'versions', '4.3.6', 'std'), everything);
  const text = Buffer.concat(files.map((file) => readFileSync(file)));
  const program = readFileSync(process.execPath);
  let cuts = 0;
  const cut = (from: Buffer, size: number) =>
    from.subarray((++cuts * 7_654_321) % (from.length - size)).subarray(0, size);
  const zips: Record<string, Buffer> = {};
  for (const [name, { sources, binaries }] of Object.entries(shapes)) {
    const contents: Files = {};
    for (let index = 0; index < sources; index++)
      contents[`src/p${Math.floor(index / 80)}/q${Math.floor(index / 8)}/C${index}.hx`] = cut(
        text,
        500 * 2 ** (index % 8) * 0.7,
      );
    for (const [index, megabytes] of binaries.entries()) contents[`ndll/${index}.ndll`] = cut(program, megabytes * 1e6);
    zips[name] = await zipOf(libraryFiles({ name, version: '1.0.0', files: contents }));
  }
  return zips;
}

/** A project that pins these zips, on a haxelib server with no redirect. */
export async function projectOfZips(sandbox: Sandbox, zips: Record<string, Buffer>): Promise<string> {
  const host = 'libs.example.com';
  const registry = encodeURIComponent(`https://${host}/`);
  const files: Files = { '.haxerc': haxerc(join(sandbox.haxeRoot, 'versions', '4.3.6')) };
  for (const [name, zip] of Object.entries(zips)) {
    await sandbox.mirror.publish({ name, version: '1.0.0' }, { host, zip });
    const place = { url: `haxelib:/${name}?url=${registry}#1.0.0`, tail: `haxelib_${registry}` };
    files[`haxe_libraries/${name}.hxml`] = pinText(name, '1.0.0', place);
  }
  return sandbox.project(files, 'large zips');
}

export async function besideUnzip(sandbox: Sandbox): Promise<void> {
  if (!findProgram(process, 'unzip')) return console.log('\nSkipped: the four large zips, which need unzip.');
  const zips = await largeZips(sandbox);
  const project = await projectOfZips(sandbox, zips);
  const folder = writeFiles(join(sandbox.root, 'zips'), zips);
  const script = `${Object.keys(zips)
    .map((name) => `unzip -q ./${name} -d out/${name} & pids="$pids $!"`)
    .join('; ')}
    for pid in $pids; do wait $pid || exit; done`;
  const unzip = () => {
    rmSync(join(folder, 'out'), { recursive: true, force: true });
    writeFiles(join(folder, 'out'), {});
    return timed(sandbox, folder, ['sh', '-c', script])();
  };
  const download = (command: string[], env?: Record<string, string | undefined>) =>
    fromEmptyCache(sandbox, timed(sandbox, project, [process.execPath, ...command, 'download'], env));
  sandbox.mirror.latencyMilliseconds = 50;
  const [bare, haft] = await mediansOf(9, [unzip, download([haftScript])]);
  const [lix, again] = await mediansOf(3, [
    download([lixScript('lix')], lixEnvironment(sandbox)),
    download([haftScript]),
  ]);
  const peak = await fromEmptyCache(sandbox, () => peakMegabytes(sandbox, project, ['download']))();

  const work = 'Download all: four large zips, 4,400 files, 50 ms a request';
  heading('Work', 'Beside', 'Haft', 'Ratio');
  report(
    haft / bare <= 1.5,
    work,
    `${ms(bare)}, unzip`,
    ms(haft),
    `${(haft / bare).toFixed(2)} times as long`,
    '1.5 at most',
  );
  report(again < lix, 'The same', `${ms(lix)}, lix`, ms(again), `${(lix / again).toFixed(2)} times as fast`, 'Faster');
  report(peak < 250, 'Most memory held meanwhile', '', `${Math.round(peak)} MB`, '', 'Under 250 MB');
}
