import { orElse } from '../../../shared/errors';
import { edgeId, type Graph, librariesOf, libraryId } from '../../../shared/graph/model';
import { libraryFlags, parseHxml } from '../../../shared/hxml';
import { downloadOf, isInProject, isLinked, type Pin } from '../../../shared/pins/pin';
import { maskSecrets } from '../../../shared/secrets';
import type { Reading } from '../formats/description';
import type { Manifest } from '../formats/manifest';
import { ProjectState } from '../project/state';
import { repositoryRoot } from '../system/git-folder';
import { isInside } from '../system/paths';
import { graphOf, markClashes } from './build';
import { holdsIn } from './holds';
import { addedLines } from './pins/added-lines';
import { strandedPatch } from './pins/patches';
import { manifestOf, pinStatuses } from './pins/pin-status';

/** Whether a downloaded pin has options that lix would not have written. Libraries do not count, as old versions listed more. */
function isHandEdited(pin: Pin, manifest: Manifest | undefined): boolean {
  const into = downloadOf(pin)?.into;
  if (!into) return false;
  const isOwn = (path: string) => path.replace('HAXESHIM_', 'HAXE_').startsWith(`\${HAXE_LIBCACHE}/${into}`);
  if (pin.classPaths.length > 0 && !pin.classPaths.some(isOwn)) return true;
  const added = manifest ? addedLines(pin, manifest).map(({ text }) => text) : [];
  return parseHxml(added.join('\n'), pin.name).some(({ word }) => !libraryFlags.has(word));
}

/** The graph of the working tree, with what the cache knows about each library. */
export function workingGraph(reading: Reading, onDisk = new ProjectState(reading.place.folder)): Graph {
  const { place } = reading;
  const statuses = new Map(pinStatuses(place, onDisk.pins).map((status) => [libraryId(status.name), status]));
  const graph = graphOf(onDisk, reading);
  const edges = new Map(graph.edges.map((edge) => [edgeId(edge), edge]));
  const holdsOf = orElse(() => holdsIn(onDisk, graph), undefined);
  const top = repositoryRoot(place.folder);
  for (const node of librariesOf(graph)) {
    const status = statuses.get(node.id);
    if (!status) continue;
    const { state, problem, pin } = status;
    const manifest = manifestOf(status);
    const isShared = (path: string) => top !== undefined && isInside(top, path);
    const isLocal = pin && isLinked(pin) && !isInProject(pin) && !status.classPaths.every(isShared);
    const doNotCommit = pin && (isHandEdited(pin, manifest) ? 'hand-edited' : isLocal ? 'linked' : undefined);
    const [hold] = orElse(() => holdsOf?.(node.name), undefined) ?? [];
    Object.assign(node, {
      state,
      problem: problem ?? (pin && strandedPatch(place, onDisk, pin)),
      hold: hold && { range: hold.range, by: hold.by },
      doNotCommit,
      license: manifest?.license,
      description: manifest?.description,
    });
    for (const [name, version] of Object.entries(manifest?.dependencies ?? {})) {
      const edge = edges.get(edgeId({ from: node.id, to: libraryId(name) }));
      if (edge && version) edge.wants ??= maskSecrets(version);
    }
  }
  markClashes(graph);
  return graph;
}
