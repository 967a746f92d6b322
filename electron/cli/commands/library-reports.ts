import { HaftError } from '../../../shared/errors';
import type { LibraryNode } from '../../../shared/graph/model';
import { librariesOf, libraryId } from '../../../shared/graph/model';
import { GraphWalker } from '../../../shared/graph/walk';
import { didYouMean } from '../../../shared/nearest';
import { sourceLabel, versionLabel } from '../../../shared/pins/changes';
import { readGraph } from '../../engine/operations/graph';
import type { Invocation } from '../invocation';
import { printTable } from '../output/table';
import { print, printable, printFailure, printJson, remark } from '../output/terminal';

interface Options {
  json?: boolean;
}

function rowOf(node: LibraryNode, walker: GraphWalker) {
  const users = walker.neighbours(node.id, 'up');
  return {
    name: node.name,
    version: node.version ?? null,
    source: node.state === 'unpinned' ? null : sourceLabel({ isLinked: false, ...node }),
    commit: node.origin?.commit ?? null,
    state: node.state,
    license: node.license ?? null,
    direct: users.length === 0 || users.some(({ kind }) => kind === 'file'),
    unused: node.isUnused,
    neededBy: users.map(({ name }) => name),
    doNotCommit: node.doNotCommit ?? null,
    patched: node.isPatched ?? false,
    hold: node.hold?.range ?? null,
    holdsToken: node.holdsToken ?? false,
    problem: node.problem ?? null,
  };
}

export function listLibraries({ context, project }: Invocation, { json }: Options): void {
  const graph = readGraph(context, project().folder);
  const walker = new GraphWalker(graph);
  const rows = librariesOf(graph).map((node) => rowOf(node, walker));
  if (json) printJson(rows);
  else if (rows.length === 0) remark('This project has no libraries. Add one with `haft add NAME`.');
  else {
    const cells = rows.map(
      ({ name, version, source, commit, state, license, neededBy, doNotCommit, patched, hold }) => [
        name,
        version ?? '-',
        commit ? `${source}#${commit.slice(0, 7)}` : (source ?? '-'),
        `${state}${patched ? ', patched' : ''}${hold ? `, held to ${hold}` : ''}${doNotCommit === 'hand-edited' ? ', hand-edited' : ''}${doNotCommit ? ' (do not commit)' : ''}`,
        license ?? '-',
        walker.roleOf(libraryId(name)),
        neededBy.join(', ') || '-',
      ],
    );
    printTable(['Name', 'Version', 'Source', 'State', 'Licence', 'Use', 'Needed by'], cells);
  }
  for (const { name, problem, holdsToken } of rows) {
    if (problem) printFailure(problem, 'warning');
    const hint = `Revoke it, keep a new one in the environment or in Settings, and run \`haft add\` for ${name} again.`;
    if (holdsToken)
      printFailure(
        { code: 'token', message: `The pin of ${name} holds a token, which anyone with the project can read.`, hint },
        'warning',
      );
  }
}

export function explainLibrary({ context, project }: Invocation, name: string, { json }: Options): void {
  const scope = project();
  const graph = readGraph(context, scope.folder);
  const walker = new GraphWalker(graph);
  const node = librariesOf(graph).find(({ id }) => id === libraryId(name));
  if (!node) {
    const guess = didYouMean(
      name,
      librariesOf(graph).map((library) => library.name),
    );
    throw new HaftError(
      'not-pinned',
      `${scope.folder} has no library named ${name}.`,
      guess ?? 'Run `haft list` to see its libraries.',
    );
  }
  const chains = walker.chainsTo(node.id).map((chain) => chain.map((step) => step.name));
  const row = rowOf(node, walker);

  const lines = [
    `${node.name} ${node.state === 'unpinned' ? '(no pin)' : versionLabel({ isLinked: false, ...node })}`,
    row.neededBy.length > 0 ? `Needed by ${row.neededBy.join(', ')}` : 'No build file or library needs it.',
    ...chains.map((chain) => `  ${chain.join(' → ')}`),
    ...(node.clash ?? []).map(({ by, version }) => `${by} wants ${version}`),
  ];
  if (json) printJson({ ...row, chains, wants: node.clash ?? [] });
  else print(printable(lines.join('\n')));
}
