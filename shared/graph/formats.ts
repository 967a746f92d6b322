import type { PinDiff } from '../pins/changes';
import { changeSymbols, changeWords, describeChange, versionLabel } from '../pins/changes';
import { type Graph, type GraphNode, marksOf } from './model';
import { GraphWalker } from './walk';

const oneLine = (text: string) => text.replace(/[\p{Cc}\u2028\u2029]/gu, ' ');

export function nodeLabel(node: GraphNode): string {
  const version =
    node.kind === 'library' && node.state !== 'unpinned' ? ` ${versionLabel({ ...node, isLinked: false })}` : '';
  const marks = marksOf(node);
  return oneLine(`${node.name}${version}${marks.length > 0 ? ` [${marks.join(', ')}]` : ''}`);
}

const deepestIndent = 40;

/** A tree from each build file. What a library needs is listed once; after that it is marked (*). */
export function treeText(graph: Graph): string {
  const walker = new GraphWalker(graph);
  const listed = new Set<string>();
  const lines: string[] = [];
  const isRoot = (node: GraphNode) => node.kind === 'file' || walker.neighbours(node.id, 'up').length === 0;
  for (const root of [...graph.nodes.filter(isRoot), ...graph.nodes]) {
    const stack = listed.has(root.id) ? [] : [{ node: root, branch: '', indent: '' }];
    for (let row = stack.pop(); row; row = stack.pop()) {
      const children = walker.neighbours(row.node.id, 'down');
      const isRepeat = listed.has(row.node.id) && children.length > 0;
      lines.push(`${row.branch}${nodeLabel(row.node)}${isRepeat ? ' (*)' : ''}`);
      listed.add(row.node.id);
      const indent = row.indent.slice(0, deepestIndent * 3);
      for (const [index, node] of (isRepeat ? [] : children.reverse()).entries()) {
        stack.push({
          node,
          branch: indent + (index === 0 ? '└─ ' : '├─ '),
          indent: indent + (index === 0 ? '   ' : '│  '),
        });
      }
    }
  }
  return lines.join('\n');
}

export function dotText({ nodes, edges }: Graph): string {
  const quote = (text: string) => `"${oneLine(text).replace(/["\\]/g, '\\$&')}"`;
  const idOf = (id: string) => quote(id.replace(/^lib:/, ''));
  return [
    'digraph libraries {',
    '  rankdir=LR;',
    '  node [shape=box, style=rounded];',
    ...nodes.map(
      (node) =>
        `  ${idOf(node.id)} [label=${quote(nodeLabel(node).replaceAll('&', '&amp;'))}${node.kind === 'file' ? ', shape=note, style=solid' : ''}];`,
    ),
    ...edges.map(({ from, to, isInCycle }) => `  ${idOf(from)} -> ${idOf(to)}${isInCycle ? ' [color=red]' : ''};`),
    '}',
  ].join('\n');
}

export function mermaidText({ nodes, edges }: Graph): string {
  const ids = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  const quote = (text: string) => `"${text.replace(/[^\p{L}\p{N} ._,()/+-]/gu, (sign) => `#${sign.codePointAt(0)};`)}"`;
  const shape = (node: GraphNode) =>
    node.kind === 'file' ? `[[${quote(nodeLabel(node))}]]` : `[${quote(nodeLabel(node))}]`;
  return [
    'graph LR',
    ...nodes.map((node) => `  ${ids.get(node.id)}${shape(node)}`),
    ...edges.map(({ from, to }) => `  ${ids.get(from)} --> ${ids.get(to)}`),
  ].join('\n');
}

type Changes = PinDiff;

export const describeHaxeChange = ({ from, to }: NonNullable<PinDiff['haxe']>): string =>
  `${from ?? 'none'} → ${to ?? 'none'}`;

export function changeLines({ haxe, settings, changes }: Changes): string[] {
  const width = changes.reduce((widest, { name }) => Math.max(widest, name.length), 4);
  const line = (symbol: string, name: string, text: string) =>
    oneLine(`${symbol.replace('−', '-')} ${name.padEnd(width)}  ${text}`);
  return [
    ...(haxe ? [line('~', 'Haxe', describeHaxeChange(haxe) + (haxe.reason ? `  (${haxe.reason})` : ''))] : []),
    ...changes.map((change) => {
      const note = change.neededBy ? `${changeWords[change.kind]}, for ${change.neededBy}` : changeWords[change.kind];
      return line(
        changeSymbols[change.kind],
        change.name,
        `${describeChange(change)}  (${note}${change.reason ? `; ${change.reason}` : ''})`,
      );
    }),
    ...settings.map((setting) => line('~', setting.name, describeHaxeChange(setting))),
  ];
}

/** Entities, since a backslash does not stop GitHub from reading @name or a bare address as a link. */
export const markdownText = (raw: string): string =>
  oneLine(raw)
    .replace(/[\\`*[\]<>|&~!#$]|(?<![a-z\d])_|_(?![a-z\d])/gi, (sign) => `&#${sign.charCodeAt(0)};`)
    .replace(/@|:(?=\/\/)/g, '$&&#8203;');

export function changesMarkdown({ haxe, settings, changes }: Changes): string {
  if (!haxe && settings.length + changes.length === 0) return 'No pin has changed.';
  const link = (url?: string) =>
    url?.startsWith('https://') ? `[compare](${url.replace(/[^\w:/.%-]/g, (sign) => escape(sign))})` : '';
  const rows = changes.map((change) => [
    markdownText(change.name),
    changeWords[change.kind],
    markdownText(describeChange(change)),
    link(change.compareUrl),
  ]);
  const table = [
    ['Library', 'Change', 'Version', ''],
    ['---', '---', '---', '---'],
    ...(haxe ? [['**Haxe**', 'compiler', markdownText(describeHaxeChange(haxe)), '']] : []),
    ...settings.map((setting) => [
      markdownText(setting.name),
      'setting',
      markdownText(describeHaxeChange(setting)),
      '',
    ]),
    ...rows,
  ];
  return table.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}
