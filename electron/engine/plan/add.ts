import type { ChangeRequest } from '../../../shared/contract/libraries';
import { sourceLabel, summarize } from '../../../shared/pins/changes';
import { originOf } from '../../../shared/pins/origin';
import { nameKey } from '../../../shared/pins/pin';
import { parseSource } from '../../../shared/pins/source';
import { pinStatus } from '../graph/pins/pin-status';
import { requireSafeName } from '../graph/pins/pin-text';
import { isArchivePath, planArchive } from './archive';
import { manifestEditor } from './declare';
import type { Demand } from './demands';
import type { Draft } from './draft';
import { withinHolds } from './holds';
import { Resolver } from './resolver';

/** Pins the libraries that the user names, and gives their names. A name alone means what the project means by it. */
export async function planAddition(draft: Draft, request: Extract<ChangeRequest, { kind: 'add' }>): Promise<string[]> {
  const edit = request.buildFile ? draft.libraryEditor(request.buildFile) : undefined;
  const declare = request.manifest ? manifestEditor(draft, request.manifest) : undefined;
  const exact: string[] = [];
  const resolver = new Resolver(draft, request);
  const kept: string[] = [];
  const ofArchives: Demand[] = [];
  for (const { source, as } of request.libraries.filter(({ source }) => isArchivePath(source.trim()))) {
    const { name, dependencies } = await planArchive(draft, source.trim(), as?.split('#')[0]);
    kept.push(name);
    if (!request.flat) ofArchives.push(...dependencies);
  }
  const demands = request.libraries.flatMap(({ source: typed, as }): Demand | [] => {
    if (isArchivePath(typed.trim())) return [];
    const [name, version] = as?.split('#') ?? [];
    const source = parseSource(typed.trim());
    const demand = {
      source,
      name: name === undefined ? undefined : requireSafeName(name),
      version: version || undefined,
      chain: [],
    };
    if (source.kind === 'haxelib' && source.version) exact.push(nameKey(name ?? source.name));
    if (source.kind !== 'haxelib' || source.name !== typed.trim() || as || request.registry) return demand;
    const pin = draft.pin(source.name);
    if (
      !pin ||
      pinStatus(draft.scope, { name: pin.name, file: draft.from.pins.fileOf(pin.name), pin }).state === 'broken'
    )
      return resolver.meaningOf(demand);
    // Declaring a library that is in use is no reason to move it.
    if (declare) {
      kept.push(pin.name);
      return [];
    }
    const summary = summarize(pin);
    if (summary.origin?.id === originOf(source).id) return demand;
    const reason = `It stays pinned to ${sourceLabel(summary)}. \`haft add haxelib:${pin.name}\` takes the registry's library of that name.`;
    draft.notes.skipped.push({ name: pin.name, reason });
    kept.push(pin.name);
    return [];
  });
  const allowed = await Promise.all(demands.map((demand) => withinHolds(draft, demand, request.registry)));
  const names = [...kept, ...(await resolver.resolve([...allowed, ...ofArchives]))];
  const spellings = names.map((name) => draft.pin(name)?.name ?? name);
  edit?.('gets', spellings);
  declare?.(spellings, exact);
  return names;
}
