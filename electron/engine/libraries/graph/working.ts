import { edgeId, type Graph, librariesOf, libraryId } from '../../../../shared/graph/model';
import { defineFlags, libraryFlags, parseHxml } from '../../../../shared/hxml';
import { downloadOf, isInProject, isLinked, type Pin } from '../../../../shared/pins/pin';
import { maskSecrets } from '../../../../shared/secrets';
import type { Reading } from '../../reader/description';
import type { Manifest } from '../../reader/formats/manifest';
import { type Snapshot, workingSnapshot } from '../../reader/snapshot';
import { manifestOf, pinStatuses } from '../pins/pin-status';
import { downloadedPinText } from '../pins/pin-text';
import { graphOf, markClashes } from './build';

/** Whether a pin has lines that lix would not have written. Older lix versions differ only in lines left out here. */
export function isHandEdited(pin: Pin, manifest: Manifest | undefined): boolean {
  const { source, into } = downloadOf(pin) ?? {};
  if (!source || !into) return false;
  const plain = (path: string) => path.replace('HAXESHIM_', 'HAXE_').replace(/(?<!\/)\/+$/, '');
  if (!manifest)
    return (
      pin.classPaths.length > 0 && !pin.classPaths.some((path) => plain(path).startsWith(`\${HAXE_LIBCACHE}/${into}`))
    );
  const optionsOf = (text: string) =>
    parseHxml(text, pin.name)
      .filter(
        ({ word, value }) => !libraryFlags.has(word) && !(defineFlags.has(word) && value?.endsWith(`=${pin.version}`)),
      )
      .map(({ word, value = '' }) => `${word} ${plain(value)}`);
  try {
    const expected = optionsOf(
      downloadedPinText({ name: pin.name, version: pin.version ?? '0.0.0', source, into, manifest }),
    );
    return optionsOf(pin.text).some((option) => !expected.includes(option));
  } catch {
    return false;
  }
}

/** The graph of the working tree, with what the cache knows about each library. */
export function workingGraph(reading: Reading, snapshot?: Snapshot): Graph {
  const { place } = reading;
  const statuses = new Map(pinStatuses(place).map((status) => [libraryId(status.name), status]));
  const pins = new Map([...statuses.values()].flatMap(({ name, pin }) => (pin ? [[name, pin] as const] : [])));
  const graph = graphOf(snapshot ?? workingSnapshot(place.folder, pins), reading, pins);
  const edges = new Map(graph.edges.map((edge) => [edgeId(edge), edge]));
  for (const node of librariesOf(graph)) {
    const status = statuses.get(node.id);
    if (!status) continue;
    const { state, problem, pin } = status;
    const manifest = manifestOf(status);
    const doNotCommit =
      pin && (isHandEdited(pin, manifest) ? 'hand-edited' : isLinked(pin) && !isInProject(pin) ? 'linked' : undefined);
    Object.assign(node, {
      state,
      problem,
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
