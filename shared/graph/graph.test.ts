import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changesMarkdown, dotText, mermaidText, treeText } from './formats';
import type { Graph } from './model';
import { GraphWalker } from './walk';

const graphOf = (size: number, pairs: [number, number][]): Graph => ({
  nodes: Array.from({ length: size }, (_, index) => ({ kind: 'file', id: `${index}`, name: `n${index}` })),
  edges: pairs.map(([from, to]) => ({ from: `${from}`, to: `${to}` })),
});

test('two nodes share a component exactly when each reaches the other', () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(7), fc.nat(7)), { maxLength: 14 }), (pairs) => {
      const graph = graphOf(8, pairs);
      const walker = new GraphWalker(graph);
      const components = walker.components();
      const reaches = (from: string, to: string) => walker.reach([from], 'down').has(to);
      for (const { id: a } of graph.nodes)
        for (const { id: b } of graph.nodes)
          expect(components.get(a) === components.get(b)).toBe(reaches(a, b) && reaches(b, a));
    }),
  );
});

test('a chain of 20,000 is walked and printed', () => {
  const graph = graphOf(
    20_000,
    Array.from({ length: 19_999 }, (_, index) => [index, index + 1]),
  );
  expect(new Set(new GraphWalker(graph).components().values()).size).toBe(20_000);
  expect(treeText(graph).split('\n')).toHaveLength(20_000);
});

test("a library's text stays text in every export", () => {
  const name = 'x"]; a -> b\n<img src=x> | [l](http://e.example) `c` @me \\';
  const graph: Graph = { nodes: [{ kind: 'file', id: name, name }], edges: [] };
  const withoutStrings = (text: string, string: RegExp) => text.replace(string, 'S').split('\n');
  expect(withoutStrings(dotText(graph), /"(\\.|[^"\\])*"/g)[3]).toBe('  S [label=S, shape=note, style=solid];');
  expect(withoutStrings(mermaidText(graph), /"[^"<>`[\]]*"/g)).toEqual(['graph LR', '  n0[[S]]']);
  const rows = changesMarkdown({
    haxe: null,
    settings: [],
    changes: [{ name, kind: 'added', to: { version: name, isLinked: false, text: '' } }],
  }).split('\n');
  expect([rows.length, rows[2].split('|').length]).toEqual([3, 6]);
  expect(rows[2]).not.toMatch(/[<>[\]`\\]|@me|http:\/\//);
});
