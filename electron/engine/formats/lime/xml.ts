import { HaftError } from '../../../../shared/errors';
import { refuseConflictMarkers, splitLines } from '../../../../shared/hxml';

export interface Element {
  name: string;
  attributes: Map<string, string>;
  children: Element[];
}

const deepestNesting = 200;
const entities: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

const skipped = /<\s*(?:!--[\s\S]*?-->|\?[\s\S]*?\?>|!\[CDATA\[[\s\S]*?\]\]>|!DOCTYPE(?:[^[>]|\[[^\]]*\])*>)/iy;
const opening = /<\s*([\w:.-]+)/y;
const attribute = /\s*([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
const openingEnd = /\s*(\/?)>/y;
const closing = /<\s*\/\s*([\w:.-]+)\s*>/y;

const unescaped = (text: string) =>
  text.replace(/&(?:#(\d{1,6}|x[\da-fA-F]{1,5})|(lt|gt|amp|quot|apos));/g, (_, code?: string, name = '') =>
    code ? String.fromCodePoint(Number(code.replace('x', '0x'))) : (entities[name] ?? ''),
  );

/**
 * Gives the first element of a text, read as Haxe's `Xml.parse` reads it. That allows a bare `&`, `<` or `>` in a
 * value, `--` in a comment, attributes with no space between them, and anything around the first element.
 */
export function parseHaxeXml(text: string, file: string): Element {
  refuseConflictMarkers(text, file);
  const document: Element = { name: '', attributes: new Map(), children: [] };
  const open = [document];
  let at = 0;
  const take = (pattern: RegExp) => {
    pattern.lastIndex = at;
    const match = pattern.exec(text);
    if (match) at = pattern.lastIndex;
    return match;
  };
  const refuse = (cause: string) => {
    const place = `${file}:${splitLines(text.slice(0, at < 0 ? undefined : at)).length}`;
    return new HaftError('bad-xml', `${place} is not valid XML: ${cause}.`, 'Mend the file in an editor.');
  };

  for (at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at)) {
    const parent = open.at(-1) ?? document;
    if (take(skipped)) continue;
    const closed = take(closing)?.[1];
    if (closed !== undefined) {
      if (closed !== parent.name) throw refuse(parent.name ? `expected </${parent.name}>` : `<${closed}> is not open`);
      open.pop();
      continue;
    }
    const name = take(opening)?.[1];
    if (!name) throw refuse('expected the name of an element');
    const element: Element = { name, attributes: new Map(), children: [] };
    for (let pair = take(attribute); pair; pair = take(attribute))
      element.attributes.set(pair[1] ?? '', unescaped(pair[2] ?? pair[3] ?? ''));
    const end = take(openingEnd);
    if (!end) throw refuse(`expected an attribute with a value in quotes, or the end of <${name}>`);
    parent.children.push(element);
    if (!end[1] && open.push(element) > deepestNesting) throw refuse('it is nested too deeply');
  }
  const [root] = document.children;
  if (open.length > 1) throw refuse(`<${open.at(-1)?.name}> is not closed`);
  if (!root) throw refuse('it has no element');
  return root;
}
