import type { ComparedNode } from '../../../shared/graph/compare';
import { marksOf } from '../../../shared/graph/model';

const longestText = 28;

/** Where text starts in a node, and after its dot. */
export const textInsets = { name: 9, afterDot: 19 };

const clip = (text: string) => (text.length > longestText ? `${text.slice(0, longestText - 1)}…` : text);

/** A path is known by its end, and a library by its start. */
export const nameOf = ({ kind, name }: ComparedNode): string =>
  kind === 'file' && name.length > longestText ? `…${name.slice(1 - longestText)}` : clip(name);

/** A brief caption leaves out the kind of source. */
export function captionOf(node: ComparedNode, isBrief: boolean): string {
  if (node.kind === 'file') return 'build file';
  const { version = '', origin, previous, isLinked } = node;
  if (node.text === undefined) return 'not pinned';
  if (previous?.version && previous.version !== version) return clip(`${previous.version} → ${version}`);
  if (node.change === 'commit') return `${previous?.origin?.commit?.slice(0, 7)} → ${origin?.commit?.slice(0, 7)}`;
  return clip([version, isLinked ? 'folder' : !(isBrief && version) && origin?.kind].filter(Boolean).join(' · '));
}

export const hasDot = ({ kind, change }: ComparedNode): boolean => kind === 'library' && !change;

/** The marks that need a badge. The dot, the caption and the shelf say the others. */
export const badgesOf = (node: ComparedNode, isOnShelf: boolean): string[] =>
  marksOf(node)
    .filter((mark) => !['missing', 'linked', 'no pin', isOnShelf && 'unused'].includes(mark))
    .slice(0, 2);

/** Measures texts in one font, each of them once. The sizes are those of graph.css. */
function ruler(font: string): (text: string) => number {
  const pen = document.createElement('canvas').getContext('2d') as CanvasRenderingContext2D;
  pen.font = `${font} ${getComputedStyle(document.body).fontFamily}`;
  const widths = new Map<string, number>();
  return (text) => {
    if (!widths.has(text)) widths.set(text, pen.measureText(text).width);
    return widths.get(text) ?? 0;
  };
}

const measureName = ruler('600 12px');
const measureSmall = ruler('500 11px');

export const badgeWidth = (text: string): number => Math.ceil(measureSmall(text)) + 12;

export function widthOf(node: ComparedNode, isBrief: boolean): number {
  const name = textInsets.name + measureName(nameOf(node));
  const caption = (hasDot(node) ? textInsets.afterDot : textInsets.name) + measureSmall(captionOf(node, isBrief));
  return Math.ceil(Math.max(name, caption) + 7);
}
