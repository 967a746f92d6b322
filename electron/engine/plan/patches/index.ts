import { join, posix } from 'node:path';
import { commandLine } from '../../../../shared/command-line';
import type { FileSides, Patch } from '../../../../shared/contract/inside';
import type { ChangeRequest } from '../../../../shared/contract/libraries';
import { HaftError } from '../../../../shared/errors';
import { listSome, listWords } from '../../../../shared/format';
import { didYouMean } from '../../../../shared/nearest';
import { isPatched, patchFolderOf } from '../../../../shared/pins/patch';
import type { Pin } from '../../../../shared/pins/pin';
import { isLinked, nameKey } from '../../../../shared/pins/pin';
import type { Base } from '../../graph/pins/patches';
import { baseFileOf, baseOfPatch, baseOfPin, patchFilesOf } from '../../graph/pins/patches';
import { requireSafeName } from '../../graph/pins/pin-text';
import { haxeFilesBelow } from '../../project/haxe-sources';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import type { Job } from '../../system/job';
import { isInside } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import { textSides } from '../../system/text-sides';
import { isUnpackedArchive } from '../archive';
import { Draft } from '../draft';
import { isPrivate } from '../import/private';
import type { Edits } from './adopt';
import { editsIn, haxelibCopyOf, pinOriginOfLink } from './adopt';
import { carryPatch, settlePatch } from './carry';
import { isSameText } from './merge';
import type { Original } from './original';
import { companionsOf, withOriginal } from './original';

type PatchRequest = Extract<ChangeRequest, { kind: 'patch' }>;

const mostSuggested = 3;

/** A file as it counts from the class path. It may be typed as a module, or from the library's root. */
function sourcePath(original: Original, name: string, typed: string): string {
  const { root, base } = original;
  const written = posix.normalize(typed.replaceAll('\\', '/'));
  const path = /\.hx$|\//.test(written) ? written : `${written.replaceAll('.', '/')}.hx`;
  const sources = join(root, base.classPath);
  const all = haxeFilesBelow(sources).map((file) => fromRoot(sources, file));
  const found = [path, `${path}.hx`, posix.relative(`/${base.classPath}`, `/${path}`)].find((own) => all.includes(own));
  if (found && !written.startsWith('..')) return found;
  const namesakes = all.filter((own) => nameKey(posix.basename(own)) === nameKey(posix.basename(path)));
  throw new HaftError(
    'no-file',
    `${name} ${base.version} has no Haxe file ${typed} on its class path.`,
    namesakes.length > 0
      ? `Did you mean ${listWords(namesakes.slice(0, mostSuggested), 'or')}?`
      : (didYouMean(path, all) ??
          `Name a .hx file from there${all[0] ? `, such as ${all[0]}` : ''}. For other files, use \`haft link\`.`),
  );
}

function requireBase(draft: Pick<Draft, 'scope'>, name: string, pin: Pin | undefined): Base {
  const base = pin && baseOfPin(draft.scope, pin);
  if (base) return base;
  const [cause, hint] =
    pin && isLinked(pin)
      ? [
          'it is linked to a folder',
          isUnpackedArchive(draft.scope, name)
            ? 'Edit that folder itself, and commit it.'
            : `Edit that folder itself, or run ${commandLine('haft patch', name)} to make a patch of its edits.`,
        ]
      : ['its pin names no download with sources', `Pin it again with ${commandLine('haft add', name)}.`];
  throw new HaftError('not-patchable', `${name} cannot be patched: ${cause}.`, hint);
}

/** The edits in a copy of a library become its patch. A copy in the cache is then downloaded again. */
async function adopt(draft: Draft, pin: Pin, original: Original, linked?: string, seeksHaxelib = false) {
  const { name } = pin;
  const { edited } = original;
  const copy = linked ?? edited?.root ?? (seeksHaxelib ? haxelibCopyOf(draft, pin) : undefined);
  const { sources, others }: Edits = copy ? await editsIn(copy, original, name) : { sources: new Map(), others: [] };
  const unfit = `A patch can only change or add Haxe files, and ${copy} also differs in ${listSome(others)}.`;
  if (others.length > 0 && linked)
    throw new HaftError('not-patchable', unfit, 'Keep the link, or take those changes back first.');
  if (others.length > 0) draft.notes.warnings.push(`${unfit} That copy stays as it is.`);
  else if (edited && copy === edited.root) {
    draft.restores.push(edited.artifact);
    draft.notes.remark = `The edited copy of ${name} in the cache is set aside, and downloaded again.`;
  }
  return sources;
}

/** The project's own copy of a library's file would win over a patch of it, so it becomes the patch. */
function takeShadow(draft: Draft, name: string, path: string, shadow: string): void {
  const [own, file] = [fromRoot(draft.scope.folder, shadow), `${patchFolderOf(name)}/${path}`];
  if (own === file) return;
  if (draft.state.bytes(file) || !isInside(draft.scope.folder, shadow))
    throw new HaftError(
      'not-patchable',
      `${own} shadows ${file}, so only one of them would be built.`,
      'Merge the two by hand, and delete one.',
    );
  draft.setFile(file, draft.state.bytes(own) ?? null, `is ${own}, which shadowed that file of ${name}`);
  draft.setFile(own, null, 'becomes the patch');
}

/** Copies files of a library into its patch. With or without any, it adopts the edits that it finds. It gives the name. */
export async function planPatch(draft: Draft, { name: typed, files }: PatchRequest): Promise<string> {
  const name = draft.require(typed);
  const before = draft.from.pins.get(name) as Pin;
  const linked =
    isLinked(before) && files.length === 0 && !isUnpackedArchive(draft.scope, name)
      ? await pinOriginOfLink(draft, before)
      : undefined;
  const pin = draft.pin(name) as Pin;
  const base = requireBase(draft, name, pin);
  await carryPatch(draft, pin);
  await withOriginal(draft, name, base, async (original) => {
    const named = files.map((file) => sourcePath(original, name, file));
    const edits = await adopt(draft, pin, original, linked, files.length === 0);
    const copy = (path: string, note: string) => {
      const file = `${patchFolderOf(name)}/${path}`;
      const [present, bytes = null] = [draft.state.bytes(file), edits.get(path) ?? original.read(path)];
      const isEdit = edits.has(path) && !isSameText(present, edits.get(path));
      if (!present || (isEdit && isSameText(present, original.read(path)))) draft.setFile(file, bytes, note);
      else if (isEdit && linked)
        throw new HaftError(
          'not-patchable',
          `${file} exists, and differs from that file in ${linked}.`,
          'Merge the two by hand, or delete one.',
        );
      else if (isEdit) draft.notes.warnings.push(`${file} exists, so another edit of ${path} is not taken.`);
    };
    for (const { path, file } of draft.ownModules().filter((own) => named.includes(own.path)))
      takeShadow(draft, name, path, file);
    for (const path of edits.keys()) copy(path, `keeps the edit that was made to ${name}`);
    for (const path of named) copy(path, `is copied from ${name} ${base.version}, for you to edit`);
    for (const path of [...edits.keys(), ...named].flatMap((own) => companionsOf(original, own)))
      copy(path, 'is copied too, since the patch would hide it');
  });
  if (
    !linked &&
    !draft.changes(name) &&
    patchFilesOf(draft.state, name).length === 0 &&
    !baseOfPatch({ ...draft, state: draft.from }, name)
  )
    throw new HaftError(
      'no-edits',
      `No copy of ${name} ${base.version} has an edit to adopt.`,
      `Name a file to start from: ${commandLine('haft patch', name, 'FILE')}.`,
    );
  settlePatch(draft, name, base);
  if (!isPatched(before) && (await isPrivate(draft)))
    draft.notes.warnings.push('Your pins are kept out of git, so teammates will not build this patch.');
  return name;
}

/** Deletes a patch, or some of its files. It gives the library's name. */
export async function planUnpatch(draft: Draft, typed: string, files: readonly string[] = []): Promise<string> {
  const { state } = draft;
  const name = state.pins.spellingOf(typed) ?? requireSafeName(typed);
  const [pin, folder] = [draft.pin(name), patchFolderOf(name)];
  if (!(pin && isPatched(pin)) && !state.bytes(baseFileOf(name)))
    throw new HaftError(
      'not-patched',
      `${draft.require(typed)} has no patch.`,
      'Run `haft list` to see which libraries have one.',
    );
  const all = patchFilesOf(state, name);
  const named = files.map((file) => {
    const path = posix.normalize(file.replaceAll('\\', '/')).replace(`${folder}/`, '');
    if (all.includes(path)) return path;
    throw new HaftError(
      'no-file',
      `${folder} has no file ${file}.`,
      didYouMean(path, all) ?? `It has ${listSome(all)}.`,
    );
  });
  const rest = named.length > 0 ? all.filter((path) => !named.includes(path)) : [];
  for (const path of all.filter((own) => !rest.includes(own))) draft.setFile(`${folder}/${path}`, null, 'is deleted');
  const base = rest.length > 0 && baseOfPatch(draft, name);
  if (base)
    await withOriginal(draft, name, base, (original) => {
      const needed = rest.flatMap((own) => companionsOf(original, own));
      for (const path of named.filter((own) => needed.includes(own)))
        draft.setFile(
          `${folder}/${path}`,
          original.read(path) ?? null,
          'loses its edits, and stays for the patch beside it',
        );
    });
  else settlePatch(draft, name, undefined);
  return name;
}

/** A diff applies upstream only if its first line has the original's byte-order mark. */
const withMarkOf = (original: Buffer | undefined, sides: FileSides): FileSides =>
  original?.toString('utf8', 0, 3) === '\ufeff' && !sides.isBinary
    ? { before: `\ufeff${sides.before}`, after: `\ufeff${sides.after}` }
    : sides;

/** Each edited file of a patch, beside its original. */
export async function readPatch(context: Context, scope: Scope, typed: string, job: Job): Promise<Patch> {
  const draft = new Draft(context, scope, job);
  const name = draft.require(typed);
  const base = baseOfPatch(draft, name);
  if (!base)
    throw new HaftError(
      'not-patched',
      `${name} has no patch.`,
      `Start one with ${commandLine('haft patch', name, 'FILE')}.`,
    );
  const files = await withOriginal(draft, name, base, (original) =>
    patchFilesOf(draft.state, name).flatMap((path) => {
      const file = `${patchFolderOf(name)}/${path}`;
      const [before, after] = [original.read(path), draft.state.bytes(file)];
      return isSameText(before, after)
        ? []
        : { file, path: posix.join(base.classPath, path), ...withMarkOf(before, textSides(before, after)) };
    }),
  );
  return { name, version: base.version, files };
}
