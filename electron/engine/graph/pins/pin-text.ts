import { isAbsolute } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import { byCodeUnit } from '../../../../shared/format';
import { isSafeLibraryName, pinFileName } from '../../../../shared/pins/pin';
import { formatSource, type Source } from '../../../../shared/pins/source';
import type { Manifest } from '../../formats/manifest';

export function requireSafeName(name: string): string {
  if (isSafeLibraryName(name)) return name;
  throw new HaftError(
    'bad-name',
    `${JSON.stringify(name)} cannot be a library's name.`,
    'Use letters, digits, dots, dashes and underscores; `as NAME` gives a library another name.',
  );
}

/** A manifest is a stranger's text, and a line break in it would become a line of the pin. */
function checked(field: string, value: string, isSafe = true): string {
  if (isSafe && !/[\p{Cc}\u2028\u2029]/u.test(value)) return value;
  throw new HaftError(
    'bad-manifest',
    `The library has the ${field} ${JSON.stringify(value)}, which cannot go in a pin.`,
    "Tell the library's author.",
  );
}

const classPathOf = ({ classPath }: Manifest) =>
  checked('class path', classPath, !classPath.split(/[\\/]/).includes('..'));

const below = (root: string, { folder }: Manifest) =>
  folder ? `${root}/${checked('folder', folder, !/\$\{|["`]/.test(folder))}` : root;

/** To haxelib a comment in extraParams.hxml is a comment, so it must not turn into one of the pin's commands. */
export const withoutDirectives = (hxml: string | undefined) =>
  hxml?.replace(/^([^\S\r\n]*#[^\S\r\n]*)@(?=(install|post-install|run):)/gm, '$1');

interface DownloadedLibrary {
  name: string;
  version: string;
  source: Source;
  into: string;
  manifest: Manifest;
  /** By default, the manifest's. */
  dependencies?: string[];
}

/** A pin as `lix install` writes it, except that no absolute path gets into `@post-install`. */
export function downloadedPinText({
  name,
  version,
  source,
  into,
  manifest,
  dependencies = Object.keys(manifest.dependencies),
}: DownloadedLibrary): string {
  const location = below(`\${HAXE_LIBCACHE}/${into}`, manifest);
  const { postDownload, isRunnable, extraParams, hasNdll } = manifest;
  const lines = [
    `# @install: lix --silent download "${formatSource(source)}" into ${into}`,
    postDownload &&
      `# @post-install: cd ${location} && ${checked('postDownload', postDownload).replaceAll('${DOWNLOAD_LOCATION}', location)}`,
    isRunnable && `# @run: haxelib run-dir ${requireSafeName(manifest.name ?? name)} "${location}"`,
    ...[...dependencies].sort(byCodeUnit).map((dependency) => `-lib ${requireSafeName(dependency)}`),
    `-cp ${location}/${classPathOf(manifest)}`,
    `-D ${requireSafeName(name)}=${checked('version', version)}`,
    withoutDirectives(extraParams),
    hasNdll && `-lib ndll:${location}/ndll/`,
  ];
  return lines.filter((line) => typeof line === 'string').join('\n');
}

/** A pin as `lix dev` writes it, except that it works from any folder and finds native libraries. `path` is absolute, from a variable, or from the project's root. */
export function linkedPinText(name: string, path: string, manifest: Manifest, isQuiet = false): string {
  const typed = isAbsolute(checked('folder', path)) || path.startsWith('${') ? path : `\${SCOPE_DIR}/${path}`;
  const folder = below(typed.replace(/(?<!\/)\/+$/, ''), manifest);
  const lines = [
    ...Object.keys(manifest.dependencies).map((dependency) => `-lib ${requireSafeName(dependency)}`),
    `-cp ${manifest.classPath ? `${folder}/${checked('class path', manifest.classPath)}` : folder}`,
    `-D ${requireSafeName(name)}=${checked('version', manifest.version ?? 'dev')}`,
  ];
  const warning = `--macro Sys.println("${pinFileName(name)}:${lines.length}: [Warning] Using dev version of library ${name}")`;
  if (manifest.extraParams !== undefined) lines.push(`${folder}/extraParams.hxml`);
  if (manifest.hasNdll) lines.push(`-lib ndll:${folder}/ndll/`);
  return (isQuiet ? lines : [...lines, warning]).join('\n');
}
