import { readFileSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { errorCode, HaftError, toFailure } from '../../../shared/errors';
import { count, formatBytes } from '../../../shared/format';
import { pinFolderName } from '../../../shared/pins/pin';
import { libraryRoot } from '../cache/library-root';
import { readManifest } from '../formats/manifest';
import { linkedPinText, requireSafeName } from '../graph/pins/pin-text';
import type { Scope } from '../project/scope';
import { unpack } from '../system/archive/unpack';
import { digestOf } from '../system/digest';
import { isFile, withHome } from '../system/paths';
import { fromRoot } from '../system/shown-path';
import { withScratch } from '../system/staging';
import { walk } from '../system/walk';
import type { Demand } from './demands';
import { demandFor, needsOfLibrary } from './demands';
import type { Draft } from './draft';
import { replacePin } from './replace-pin';

/** Undo keeps every byte of a change. */
const mostBytes = 32e6;

export const isArchivePath = (typed: string): boolean =>
  /\.(zip|tgz|tar(\.gz)?)$/i.test(typed) && !/^[a-z]{2,}:/i.test(typed);

function filesBelow(root: string): string[] {
  return walk(root, { enters: (name) => name !== '.git', takes: () => true, skipsLinks: true }).files.map((file) =>
    fromRoot(root, file),
  );
}

/** Holds the digest of an unpacked archive's files, by which edits are noticed. */
const digestName = '.unpacked';

export const isUnpackedArchive = ({ folder }: Scope, name: string): boolean =>
  isFile(join(folder, pinFolderName, name, digestName));

/** git may change line ends, and leave out hidden files. */
const digestOfFiles = (root: string, files: readonly string[]) =>
  digestOf(
    files
      .filter((file) => !/(^|\/)\./.test(file))
      .sort()
      .map((file) => `${file.normalize()} ${digestOf(readFileSync(join(root, file), 'latin1').replaceAll('\r', ''))}`)
      .join('\n'),
  );

/**
 * Unpacks an archive on this machine beside the pins, and links it, since no teammate could download it from here. It gives
 * the library's name and what it needs.
 */
export function planArchive(
  draft: Draft,
  typed: string,
  typedName?: string,
): Promise<{ name: string; dependencies: Demand[] }> {
  const { context, scope, job } = draft;
  const { host, layout } = context;
  const archive = resolve(scope.folder, withHome(host, typed));
  if (!isFile(archive)) throw new HaftError('no-file', `${archive} does not exist.`, 'Check the path.');
  return withScratch(layout.cacheRecords, async (scratch) => {
    const chooseRoot = (unpacked: string) => libraryRoot(unpacked, { kind: 'url', url: '' }, []);
    const options = { address: archive, platform: host.platform, signal: job.signal, chooseRoot };
    const root = await unpack(archive, join(scratch, 'unpacked'), options).catch((error) => {
      const isUnreadable = ['not-an-archive', 'damaged-archive'].includes(errorCode(error) ?? '');
      throw isUnreadable ? HaftError.from({ ...toFailure(error), hint: 'Get a whole copy of it.' }) : error;
    });
    const manifest = readManifest(root);
    const named = typedName ?? manifest.name;
    if (!named)
      throw new HaftError(
        'no-manifest',
        `${archive} has no haxelib.json with a name.`,
        'Name it: `haft add FILE as NAME`.',
      );
    const name = draft.state.pins.spellingOf(named) ?? requireSafeName(named);
    const files = filesBelow(root);
    const bytes = files.reduce((sum, file) => sum + statSync(join(root, file)).size, 0);
    if (bytes > mostBytes)
      throw new HaftError(
        'too-large',
        `${archive} unpacks to ${formatBytes(bytes)}, too much to keep in a project.`,
        'Unpack it elsewhere, and run `haft link FOLDER`.',
      );

    const folder = `${pinFolderName}/${name}`;
    const old = filesBelow(join(scope.folder, folder));
    if (
      old.length > 0 &&
      draft.state.text(`${folder}/${digestName}`)?.trim() !== digestOfFiles(join(scope.folder, folder), old)
    )
      throw new HaftError(
        'edited',
        `${folder} has been edited, and ${basename(archive)} would replace it.`,
        'Move that folder away, add the archive again, and carry your edits over.',
      );
    for (const file of old) draft.setFile(`${folder}/${file}`, null);
    for (const file of files) draft.setFile(`${folder}/${file}`, readFileSync(join(root, file)));
    draft.setFile(`${folder}/${digestName}`, Buffer.from(`${digestOfFiles(root, files)}\n`));
    draft.describeFolder(
      folder,
      `${old.length > 0 ? 'is replaced by' : 'gets'} the ${count(files.length, 'file')} of ${basename(archive)}. Commit it`,
    );
    await replacePin(draft, { name, manifest, text: linkedPinText(name, folder, manifest, true) });
    if (manifest.postDownload ?? manifest.postInstall)
      draft.notes.warnings.push(`${name} has an install script, which is not run for an archive on this machine.`);
    return { name, dependencies: needsOfLibrary(name, manifest, undefined).map((need) => demandFor(need, [name])) };
  });
}
