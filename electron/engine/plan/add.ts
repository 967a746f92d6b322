import type { ChangeRequest } from '../../../shared/contract/libraries';
import { sourceLabel, summarize } from '../../../shared/pins/changes';
import { originOf } from '../../../shared/pins/origin';
import { parseSource } from '../../../shared/pins/source';
import { pinStatus } from '../graph/pins/pin-status';
import { requireSafeName } from '../graph/pins/pin-text';
import type { Demand } from './demands';
import type { Draft } from './draft';
import { Resolver } from './resolver';

/** Pins the libraries that the user names, and gives their names. A name alone means what the project means by it. */
export async function planAddition(draft: Draft, request: Extract<ChangeRequest, { kind: 'add' }>): Promise<string[]> {
  const edit = request.buildFile ? draft.libraryEditor(request.buildFile) : undefined;
  const resolver = new Resolver(draft, request);
  const kept: string[] = [];
  const demands = request.libraries.flatMap(({ source: typed, as }): Demand | [] => {
    const [name, version] = as?.split('#') ?? [];
    const source = parseSource(typed.trim());
    const demand = {
      source,
      name: name === undefined ? undefined : requireSafeName(name),
      version: version || undefined,
      chain: [],
    };
    if (source.kind !== 'haxelib' || source.name !== typed.trim() || as || request.registry) return demand;
    const pin = draft.pin(source.name);
    if (
      !pin ||
      pinStatus(draft.scope, { name: pin.name, file: draft.from.pins.fileOf(pin.name), pin }).state === 'broken'
    )
      return resolver.meaningOf(demand);
    const summary = summarize(pin);
    if (summary.origin?.id === originOf(source).id) return demand;
    const reason = `It stays pinned to ${sourceLabel(summary)}. \`haft add haxelib:${pin.name}\` takes the registry's library of that name.`;
    draft.notes.skipped.push({ name: pin.name, reason });
    kept.push(pin.name);
    return [];
  });
  const names = [...kept, ...(await resolver.resolve(demands))];
  edit?.(
    'gets',
    names.map((name) => draft.pin(name)?.name ?? name),
  );
  return names;
}
