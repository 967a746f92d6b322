import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { memoize } from '../../../../shared/memoize';
import { isFile } from '../../system/paths';
import { readText } from '../../system/text';
import { walk } from '../../system/walk';

// hxcpp knows an object by its text and its declared dependencies. Only generated headers are declared.

const include = /^[ \t]*#[ \t]*(?:include|import)\b[ \t]*(?:"([^"\n]+)"|<([^>\n]+)>)?/gm;

/** These come with the compiler, whose version hxcpp does heed. */
const standardHeader =
  /^(\w+|(sys|arpa|netinet)\/\w+\.h|(std\w+|assert|ctype|errno|float|inttypes|limits|locale|math|memory|setjmp|signal|string|time|wchar|unistd|fcntl|dirent|dlfcn|pthread|windows)\.h)$/i;

export interface NativeInputs {
  /** Headers that the build includes, and that nothing declares. */
  headers: string[];
  /** Whether those are all. */
  isComplete: boolean;
  /** The project's own build file asks for caching, of files that Haft knows nothing about. */
  hasOwnCaching: boolean;
}

/** Build.xml, with the files that it includes by a plain path. */
function buildTextsOf(file: string, seen = new Set<string>()): string[] {
  if (seen.has(file) || !isFile(file)) return [];
  const text = (readText(file) ?? '').replace(/<!--.*?-->/gs, '').replaceAll('${this_dir}', () => dirname(file));
  const included = [...text.matchAll(/<(?:include|import)\s+name=["']([^"'$]+)["']/g)];
  return [text, ...included.flatMap(([, name = '']) => buildTextsOf(resolve(dirname(file), name), seen.add(file)))];
}

/** What the C++ in `folder` includes besides its own generated headers and hxcpp's. */
export function nativeInputsOf(folder: string, hxcpp: string): NativeInputs {
  const xml = buildTextsOf(join(folder, 'Build.xml')).join('\n');
  const [own, runtime] = [join(folder, 'include'), join(hxcpp, 'include')];
  const searched = [...xml.matchAll(/["'][-/]I\s*([^"'$]+)["']/g)].map(([, path = '']) => resolve(folder, path));
  const isCode = (name: string) => /\.(cpp|h|mm?)$/.test(name);
  const generated = ['src', 'include'].flatMap(
    (name) => walk(join(folder, name), { enters: () => true, takes: isCode }).files,
  );
  const known = new Set(generated);
  const externs = [...xml.matchAll(/<file\s+name=["']([^"'$]+)["']/g)].map(([, name = '']) => resolve(folder, name));
  const files = new Set([...generated, ...externs.filter(isFile)]);
  const headers = new Set<string>();
  const isDeclared = memoize((name: string) => known.has(join(own, name)) || isFile(join(runtime, name)));
  let isComplete = true;
  for (const file of files) {
    for (const [, quoted, bracketed] of readFileSync(file, 'latin1').matchAll(include)) {
      const name = quoted ?? bracketed;
      if (name && known.has(file) && isDeclared(name)) continue;
      const found = name
        ? [...(quoted ? [dirname(file)] : []), own, ...searched].map((from) => resolve(from, name)).filter(isFile)
        : [];
      for (const header of found) files.add(header) && headers.add(header);
      if (found.length === 0 && !(name && (isDeclared(name) || standardHeader.test(name)))) isComplete = false;
    }
  }
  return { headers: [...headers], isComplete, hasOwnCaching: /<cache\b/.test(xml) };
}
