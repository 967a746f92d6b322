import { classPathFlags, defineFlags, librariesIn, libraryFlags, parseHxml, splitLines } from '../../../../shared/hxml';
import { parseInstallLine } from '../../../../shared/pins/install-line';
import { isPatched, isPatchLine } from '../../../../shared/pins/patch';
import { directivesIn, downloadOf, isLinked, nameKey, type Pin } from '../../../../shared/pins/pin';
import type { Manifest } from '../../formats/manifest';
import { withoutDirectives } from './pin-text';

/** A line of a pin that its library did not give it. Its place is kept, since the later of two class paths wins. */
export interface AddedLine {
  text: string;
  place: 'top' | 'before-class-path' | 'end';
}

/** A line without the differences of spelling between lix's versions. */
function plain(line: string): string {
  const [flag = '', ...rest] = line.replaceAll('HAXESHIM_', 'HAXE_').trim().split(/\s+/);
  const [usual = flag] = [classPathFlags, defineFlags, libraryFlags].find((flags) => flags.has(flag)) ?? [];
  return [usual, ...rest].join(' ').replace(/(?<!\/)\/+$/, '');
}

const isVersionLine = (line: string, { name }: Pin) =>
  nameKey(line)
    .replaceAll('_', '-')
    .startsWith(nameKey(`-D ${name}=`).replaceAll('_', '-'));

/** The library's folder as its pin spells it, and the line that puts its sources on the class path. */
function homeOf(pin: Pin, manifest?: Manifest): { folder: string; classPathLine: string } {
  const classPath = plain(manifest?.classPath ?? '').replace(/^\.$/, '');
  const lines = splitLines(pin.text).map(plain);
  const paths = lines.filter((line) => line.startsWith('-cp '));
  const into = !isLinked(pin) && downloadOf(pin)?.into;
  if (into) {
    const folder = `\${HAXE_LIBCACHE}/${into}`;
    const declared = plain(`-cp ${[folder, manifest?.folder, manifest?.classPath].filter(Boolean).join('/')}`);
    const inside = paths.filter((line) => line.startsWith(`-cp ${folder}`));
    return { folder, classPathLine: inside.find((line) => line === declared) ?? inside[0] ?? '' };
  }
  const beforeVersion = lines[lines.findIndex((line) => isVersionLine(line, pin)) - 1];
  const classPathLine = paths.find((line) => line === beforeVersion) ?? paths[0] ?? '';
  const path = classPathLine.slice('-cp '.length);
  return { folder: path.endsWith(`/${classPath}`) ? path.slice(0, -classPath.length - 1) : path, classPathLine };
}

/** The class path of the library itself, among any that were added. */
export const ownClassPath = (pin: Pin): string => homeOf(pin).classPathLine.slice('-cp '.length);

/** The lines that were added to a pin by hand. Without its library's manifest, dependencies count among them. */
export function addedLines(pin: Pin, manifest?: Manifest): AddedLine[] {
  const { folder, classPathLine } = homeOf(pin, manifest);
  const extra = splitLines(manifest?.extraParams ?? '').flatMap((line) => [line, withoutDirectives(line) ?? '']);
  const given = new Set([classPathLine, ...extra.map(plain)]);
  const dependencies = new Set(Object.keys(manifest?.dependencies ?? {}).map(nameKey));
  // lix writes the variables of a script expanded.
  const [script] = manifest?.postDownload?.split('${') ?? [];
  const isGiven = (line: string) => {
    const directive = (key: string) => directivesIn(line, key)[0]?.value;
    const [install, postInstall] = [directive('install'), directive('post-install')];
    const [library, surplus] = librariesIn(parseHxml(line, pin.name));
    const own = plain(line);
    if (install) return parseInstallLine(install).kind === 'download' || !downloadOf(pin);
    if (postInstall)
      return script !== undefined && postInstall.startsWith('cd ') && postInstall.includes(`&& ${script}`);
    if (library) return (!surplus && !library.version && dependencies.has(nameKey(library.name))) || given.has(own);
    return (
      given.has(own) ||
      (isPatched(pin) && isPatchLine(line, pin.name)) ||
      isVersionLine(own, pin) ||
      directive('run')?.startsWith('haxelib run-dir ') ||
      own.includes('[Warning] Using dev version') ||
      (own.includes(folder) && /^(-lib ndll:.*\/ndll|[^-#].*\/extraParams\.hxml)$/.test(own))
    );
  };
  let place: AddedLine['place'] = 'top';
  return splitLines(pin.text).flatMap((text) => {
    if (text.trim() === '') return [];
    if (!isGiven(text)) return { text, place };
    if (place !== 'end') place = plain(text) === classPathLine ? 'end' : 'before-class-path';
    return [];
  });
}

/** The text of `next` with the lines that were added to `previous`. Paths into the old copy lead into the new one. */
export function withAddedLines(
  next: { pin: Pin; manifest?: Manifest },
  previous: { pin: Pin; manifest?: Manifest },
): string {
  const [from, to] = [homeOf(previous.pin, previous.manifest), homeOf(next.pin, next.manifest)];
  const oldFolder = new RegExp(`${from.folder.replace(/\W/g, '\\$&')}(?![\\w.-])`, 'g');
  // The project's own root is a linked library's folder too, and most paths below it are not the library's.
  const isMoved = from.folder !== '' && !/^(\$\{SCOPE_DIR\})?[./]*$/.test(from.folder);
  const moved = (text: string) =>
    isMoved ? text.replaceAll('HAXESHIM_LIBCACHE', 'HAXE_LIBCACHE').replace(oldFolder, () => to.folder) : text;
  const own = splitLines(next.pin.text);
  const added = addedLines(previous.pin, previous.manifest)
    .map((line) => ({ ...line, text: moved(line.text) }))
    .filter(({ text }) => !own.some((line) => plain(line) === plain(text)));
  if (added.length === 0) return next.pin.text;
  const at = (place: AddedLine['place']) => added.flatMap((line) => (line.place === place ? line.text : []));
  // A pin may have only one command.
  const hasCommand = (line: string) => directivesIn(line, 'run').length > 0;
  const kept = added.some(({ text }) => hasCommand(text)) ? own.filter((line) => !hasCommand(line)) : own;
  const split = Math.max(0, kept.map(plain).indexOf(to.classPathLine));
  return [...at('top'), ...kept.slice(0, split), ...at('before-class-path'), ...kept.slice(split), ...at('end')].join(
    '\n',
  );
}
