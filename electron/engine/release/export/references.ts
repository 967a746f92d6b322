import { orElse } from '../../../../shared/errors';

// What the files of a page name. An address is certain; a text in a script or in data only may be a path.

const attribute = /(\s(?:src|href|poster|data|srcset)\s*=\s*)(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))/gi;
const styleAddress = /(url\(\s*["']?|@import\s+["'])([^"')]+)/gi;
const unescaped = (text: string) => text.replace(/&amp;/g, '&');

/** A page or a style sheet, with each address that it loads passed through `change`. */
export function mapAddresses(text: string, change: (address: string) => string): string {
  const inStyle = (css: string) =>
    css.replace(/\/\*.*?\*\/|[^/]+(?:\/(?!\*)[^/]*)*/gs, (part) =>
      part.startsWith('/*') ? part : part.replace(styleAddress, (_, start, address) => start + change(address)),
    );
  const inTag = (tag: string) =>
    tag.replace(attribute, (whole: string, start: string, double, single, bare) => {
      const value: string = double ?? single ?? bare;
      const changed = /srcset/i.test(start)
        ? value.replace(/(^|,)(\s*)([^\s,]+)/g, (_, comma, gap, one) => comma + gap + change(one))
        : change(value);
      return start + whole.slice(start.length).replace(value, () => changed);
    });
  if (!/<[a-z!]/i.test(text.slice(0, 2000))) return inStyle(text);
  return text.replace(
    /<!--.*?-->|(<script\b[^>]*>)(.*?<\/script>)|(<style\b.*?<\/style>)|<[a-z][^>]*>/gis,
    (whole, script, code, style) =>
      whole.startsWith('<!--') ? whole : script ? inTag(script) + code : style ? inStyle(style) : inStyle(inTag(whole)),
  );
}

/** The path of an address on the page's own server. */
export function pathOfAddress(address: string): string | undefined {
  if (/^\s*([a-z][\w+.-]*:|\/\/|[#?]|$)/i.test(address)) return undefined;
  const path = unescaped(address.trim()).replace(/[?#].*/s, '');
  return orElse(() => decodeURIComponent(path), path);
}

export interface Mentions {
  paths: Set<string>;
  /** The two ends of a path that is put together, as in `"levels/" + number + ".json"`. */
  patterns: [start: string, end: string][];
}

const pathText = String.raw`[\p{L}\p{N}_./@%~()-][\p{L}\p{N}_./@%~() -]{0,250}`;
const quoted = new RegExp(
  String.raw`["'\`](${pathText})(?:[?#][\w=&.-]*)?(?=["'\`]|\$\{)`.replaceAll('\\`', '`'),
  'gu',
);

export function mentionsIn(text: string, isScript: boolean): Mentions {
  const mentions: Mentions = { paths: new Set(), patterns: [] };
  for (const { 0: whole, 1: path = '', index } of text.matchAll(quoted)) {
    const rest = text.slice(index + whole.length, index + whole.length + 200);
    const isJoined = isScript && /^(["'`]\s*\+|\$\{)/.test(rest);
    const end = isJoined ? (/^[^;\n]*?["'`}][\w-]*(\.\w{2,5})["'`?]/.exec(rest)?.[1] ?? '') : '';
    if (/\.\w{1,8}$/.test(path)) mentions.paths.add(path);
    if (/\w/.test(path) && (path.endsWith('/') || (isJoined && (end || path.includes('/')))))
      mentions.patterns.push([path, end]);
  }
  // An atlas names its picture on a line of its own.
  if (!isScript) for (const [line] of text.matchAll(/^[\w./-]+\.\w{2,5}(?=\r?$)/gm)) mentions.paths.add(line);
  return mentions;
}
