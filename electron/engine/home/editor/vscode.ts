import { join } from 'node:path';
import { applyEdits, type JSONPath, modify } from 'jsonc-parser';
import { HaftError } from '../../../../shared/errors';
import type { Context } from '../../project/context';
import type { Scope } from '../../project/scope/scope';
import { buildFilesIn } from '../../reader/build-files';
import { buildKindOf } from '../../reader/kinds';
import { writeAtomically } from '../../system/files';
import { findProgram } from '../../system/find-program';
import { isJsonObject, type JsonObject, parseJsonObject } from '../../system/json';
import { fileToChange } from '../../system/paths';
import { editableText, lineEndOf, readEditable } from '../../system/text';
import { lastingHost, makeLasting } from '../../toolchain/lasting-copy';
import { childShimFolder } from '../../toolchain/shim-scripts';

export const vsCodeSettingsFile = join('.vscode', 'settings.json');

type Change = [path: JSONPath, value: unknown];

/** Shims that outlast this run. They follow the project's .haxerc and pins, so a new version needs no new settings. */
async function lastingShims(context: Context): Promise<Record<'haxe' | 'haxelib', string>> {
  await makeLasting(context);
  const { platform } = context.host;
  const env = { PATH: childShimFolder(lastingHost(context), context.layout) };
  const [haxe, haxelib] = ['haxe', 'haxelib'].map((name) => findProgram({ platform, env }, name));
  if (haxe && haxelib) return { haxe, haxelib };
  const message = `Haft could not write its shims under ${context.layout.haftHome}.`;
  throw new HaftError('no-shims', message, 'Check that you may write there.');
}

/** `haxe.executable` may be an object with variables, and with another such object for each system. */
function executablePath(settings: JsonObject, platform: NodeJS.Platform): JSONPath {
  const system = { win32: 'windows', darwin: 'osx' }[platform as string] ?? 'linux';
  const given = settings['haxe.executable'];
  if (!isJsonObject(given)) return ['haxe.executable'];
  if (given[system] === undefined) return ['haxe.executable', 'path'];
  return isJsonObject(given[system]) ? ['haxe.executable', system, 'path'] : ['haxe.executable', system];
}

/** The user's own configurations stay, and stay first. */
function configurationChanges(settings: JsonObject, hxmlFiles: string[]): Change[] {
  const key = 'haxe.configurations';
  const own = settings[key];
  if (!Array.isArray(own)) return hxmlFiles.length > 0 ? [[[key], hxmlFiles.map((file) => [file])]] : [];
  const named = own.flatMap((entry) => (isJsonObject(entry) ? entry.args : entry));
  return hxmlFiles.filter((file) => !named.includes(file)).map((file) => [[key, -1], [file]]);
}

const valueAt = (settings: unknown, path: JSONPath) =>
  path.reduce((value, key) => (isJsonObject(value) ? value[key] : undefined), settings);

/** Points VS Code's Haxe extension at the pinned compiler and the build files, and gives the settings that it changed. */
export async function setUpVsCode(context: Context, { folder }: Scope): Promise<string[]> {
  const { platform } = context.host;
  const file = fileToChange(folder, vsCodeSettingsFile);
  const { text: written, encode } = readEditable(file) ?? editableText();
  const eol = lineEndOf(written);
  const isBlank = written.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, '').trim() === '';
  let text = isBlank ? `${written.trim() && written.trimEnd() + eol}{}${eol}` : written;
  const settings = parseJsonObject(text, file);

  const shims = await lastingShims(context);
  const buildFiles = buildFilesIn(folder, '*');
  const limeFile = buildFiles.find((name) => buildKindOf(name) === 'lime');
  const forLime: Change[] = [
    [['lime.executable'], `"${shims.haxelib}" run lime`],
    [['lime.projectFile'], settings['lime.projectFile'] || limeFile],
  ];
  const changes: Change[] = [
    [executablePath(settings, platform), shims.haxe],
    [['haxelib.executable'], shims.haxelib],
    ...configurationChanges(
      settings,
      buildFiles.filter((name) => buildKindOf(name) === 'hxml'),
    ),
    ...(limeFile ? forLime : []),
  ];
  const needed = changes.filter(([path, value]) => valueAt(settings, path) !== value);
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? '    ';
  const formattingOptions = { insertSpaces: !indent.includes('\t'), tabSize: indent.length, eol };
  // New keys go first: added at the end, one would come between the last setting and the comment on its line.
  for (const [path, value] of [...needed].sort(([a], [b]) => b.length - a.length))
    text = applyEdits(text, modify(text, path, value, { formattingOptions, getInsertionIndex: () => 0 }));
  if (needed.length > 0) await writeAtomically(file, encode(text), platform);
  return [...new Set(needed.map(([[key]]) => String(key)))];
}
