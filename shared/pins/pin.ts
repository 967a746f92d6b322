import { during } from '../errors';
import { classPathFlags, defineFlags, librariesIn, parseHxml, splitLines, valuesOf } from '../hxml';
import { type DownloadStep, type InstallStep, parseInstallLine } from './install-line';

/** What `haxe_libraries/NAME.hxml` says. Variables such as `${HAXE_LIBCACHE}` are left as written. */
export interface Pin {
  name: string;
  text: string;
  version?: string;
  install: InstallStep[];
  postInstall: string[];
  run: string[];
  dependencies: { name: string; version?: string }[];
  classPaths: string[];
}

export type LibraryState = 'ready' | 'missing' | 'linked' | 'broken';

export const pinFolderName = 'haxe_libraries';

export const pinFileName = (name: string): string => `${pinFolderName}/${name}.hxml`;

/** Library names are compared without regard to case. */
export const nameKey = (name: string): string => name.toLowerCase();

export const isSafeLibraryName = (name: string): boolean => /^[\p{L}\p{N}_@][\p{L}\p{N}_.@+-]{0,199}$/u.test(name);

export function directivesIn(text: string, key: string): { value: string; line: number }[] {
  const prefix = `@${key}:`;
  if (!text.includes(prefix)) return [];
  return splitLines(text).flatMap((raw, index) => {
    const line = raw.trim();
    const comment = line.startsWith('#') ? line.slice(1).trimStart() : '';
    return comment.startsWith(prefix) ? { value: comment.slice(prefix.length).trim(), line: index + 1 } : [];
  });
}

function definedVersion(name: string, defines: string[]): string | undefined {
  const looseKey = (text: string) => nameKey(text).replaceAll('-', '_');
  const own = defines.find((define) => looseKey(define).startsWith(`${looseKey(name)}=`));
  return own?.slice(name.length + 1) || undefined;
}

export function parsePin(name: string, text: string, file = pinFileName(name)): Pin {
  const lines = parseHxml(text, file);
  const values = (key: string) => directivesIn(text, key).map(({ value }) => value);
  const install = directivesIn(text, 'install').map(({ value, line }) => {
    try {
      return parseInstallLine(value);
    } catch (error) {
      throw during(`${file}:${line}`, error);
    }
  });
  const download = downloadOf({ install });
  const sourceVersion = download?.source.kind === 'haxelib' ? download.source.version : undefined;
  return {
    name,
    text,
    version: definedVersion(name, valuesOf(lines, defineFlags)) ?? sourceVersion ?? download?.into?.split('/')[1],
    install,
    postInstall: values('post-install'),
    run: values('run'),
    dependencies: librariesIn(lines),
    classPaths: valuesOf(lines, classPathFlags),
  };
}

export const downloadOf = (pin: Pick<Pin, 'install'>): DownloadStep | undefined =>
  pin.install.find((step) => step.kind === 'download');

export const isInCache = (classPath: string): boolean => /^\$\{HAXE(SHIM)?_LIBCACHE\}/.test(classPath);

/** A linked pin reads its code from a folder on this machine instead of the cache. */
export const isLinked = (pin: Pin): boolean => pin.classPaths.length > 0 && !pin.classPaths.some(isInCache);

/** A pin of a registry's release, as against a fork, an archive or a folder. */
export const isRelease = (pin: Pin): boolean => downloadOf(pin)?.source.kind === 'haxelib' && !isLinked(pin);

function staysInProject(classPath: string): boolean {
  const path = classPath.replace(/^\$\{SCOPE_DIR\}[\\/]*/, '');
  return !/^([\\/~]|[a-z]:)|[$%]/i.test(path) && !path.split(/[\\/]/).includes('..');
}

/** A link to the project's own code, such as a library's pin for itself. It works on every machine. */
export const isInProject = (pin: Pin): boolean => isLinked(pin) && pin.classPaths.every(staysInProject);
