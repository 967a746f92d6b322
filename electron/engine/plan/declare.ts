import { HaftError } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { downloadOf, isLinked, nameKey } from '../../../shared/pins/pin';
import type { Source } from '../../../shared/pins/source';
import { parseSource } from '../../../shared/pins/source';
import { publicSource } from '../cache/origin';
import { manifestName, parseManifest } from '../formats/manifest';
import { cloneAddress } from '../sources/history';
import type { JsonChange } from '../system/json-edit';
import { withJsonChanges } from '../system/json-edit';
import { fileToChange } from '../system/paths';
import { fromRoot } from '../system/shown-path';
import { editableText } from '../system/text';
import type { Draft } from './draft';

/** A source as a manifest names it. haxelib knows only its registry and git. */
function declaredAs(name: string, source: Source | undefined, isExact: boolean): string {
  if (!source || source.kind === 'haxelib') return (isExact && source?.version) || '';
  if (source.kind !== 'url') return `git:${cloneAddress(source)}${source.ref ? `#${source.ref}` : ''}`;
  throw new HaftError(
    'bad-source',
    `${name} comes from an archive, which ${manifestName} cannot name.`,
    'Add it from the registry or from a git repository.',
  );
}

/**
 * Declares pinned libraries in a haxelib.json, and fails at once if that cannot be changed. A release is declared as any
 * version unless it is among `exact`, since an exact one binds every user of the library.
 */
export function manifestEditor(draft: Draft, named: string) {
  const file = fileToChange(draft.scope.folder, named);
  const bytes = draft.state.bytes(fromRoot(draft.scope.folder, file));
  if (!bytes) throw new HaftError('no-manifest', `${file} does not exist.`, "Name your library's haxelib.json.");
  const { text, encode } = editableText(bytes);
  const manifest = parseManifest(text, file);
  return (names: readonly string[], exact: readonly string[]): void => {
    const entries = names.flatMap((name): [string, string][] => {
      if (nameKey(name) === nameKey(manifest.name ?? ''))
        throw new HaftError('bad-name', `${name} cannot depend on itself.`, 'Leave it out.');
      const pin = draft.pin(name);
      const source = pin && !isLinked(pin) ? downloadOf(pin)?.source : undefined;
      const declared = Object.keys(manifest.dependencies).find((other) => nameKey(other) === nameKey(name));
      const isExact = exact.includes(nameKey(name));
      if (declared && !isExact && !draft.changes(name)) return [];
      const wasExact = Boolean(declared && manifest.dependencies[declared]);
      return [[declared ?? name, declaredAs(name, source && parseSource(publicSource(source)), isExact || wasExact)]];
    });
    if (entries.length === 0) return;
    const changes: JsonChange[] =
      Object.keys(manifest.dependencies).length > 0
        ? entries.map(([name, value]) => [['dependencies', name], value])
        : [[['dependencies'], Object.fromEntries(entries)]];
    const edited = withJsonChanges(text, changes);
    parseManifest(edited, file);
    draft.setFile(file, encode(edited), `declares ${listWords(entries.map(([name]) => name))}`);
  };
}
