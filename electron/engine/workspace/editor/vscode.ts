import { basename, join } from 'node:path';
import type { JSONPath } from 'jsonc-parser';
import type { VsCodeSetUp } from '../../../../shared/contract/home';
import { HaftError } from '../../../../shared/errors';
import { toolOf } from '../../formats';
import { buildFilesIn } from '../../formats/build-files';
import type { Scope } from '../../project/scope';
import { lastingHost, makeLasting } from '../../shims/lasting-copy';
import type { Context } from '../../storage/context';
import { writeAtomically } from '../../system/atomic-write';
import { findProgram } from '../../system/find-program';
import { trackedFiles, withIgnoreLines } from '../../system/git-exclude';
import { isJsonObject, type JsonObject, parseJsonObject } from '../../system/json';
import type { JsonChange } from '../../system/json-edit';
import { withJsonChanges } from '../../system/json-edit';
import { fileToChange, isFile } from '../../system/paths';
import { editableText, lineEndOf, readEditable } from '../../system/text';
import { childShimFolder } from '../../toolchain/shim-scripts';
import { isPlainPath, programSettings } from './program-settings';

const settingsFile = '.vscode/settings.json';
/** Takes the settings where git tracks the usual file. */
export const workspaceFile = '.vscode/haft.code-workspace';

/** Shims that outlast this run. They follow the project's .haxerc and pins, so a new version needs no new settings. */
async function lastingShims(context: Context): Promise<Record<'haxe' | 'haxelib', string>> {
  await makeLasting(context);
  const { host, layout } = context;
  const { platform } = host;
  // The settings folder has a space on every Mac, where the folder of the compilers mostly has none.
  const haftHome = [layout.haftHome, layout.toolRecords].find(isPlainPath) ?? layout.haftHome;
  const env = { PATH: childShimFolder(lastingHost(context), { ...layout, haftHome }) };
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
function configurationChanges(settings: JsonObject, hxmlFiles: string[]): JsonChange[] {
  const key = 'haxe.configurations';
  const own = settings[key];
  if (!Array.isArray(own)) return hxmlFiles.length > 0 ? [[[key], hxmlFiles.map((file) => [file])]] : [];
  const named = own.flatMap((entry) => (isJsonObject(entry) ? entry.args : entry));
  return hxmlFiles.filter((file) => !named.includes(file)).map((file) => [[key, -1], [file]]);
}

const valueAt = (settings: unknown, path: JSONPath) =>
  path.reduce((value, key) => (isJsonObject(value) ? value[key] : undefined), settings);

/** Edits a JSON file in place, comments and all, and gives the changes that it needed. */
function changeJson(file: string, changesFor: (json: JsonObject) => JsonChange[]): JsonChange[] {
  const { text: written, encode } = readEditable(file) ?? editableText();
  const eol = lineEndOf(written);
  const isBlank = written.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, '').trim() === '';
  const text = isBlank ? `${written.trim() && written.trimEnd() + eol}{}${eol}` : written;
  const json = parseJsonObject(text, file);
  const needed = changesFor(json).filter(([path, value]) => valueAt(json, path) !== value);
  // New keys go first: added at the end, one would come between the last setting and the comment on its line.
  const deepestFirst = [...needed].sort(([a], [b]) => b.length - a.length);
  if (needed.length > 0) writeAtomically(file, encode(withJsonChanges(text, deepestFirst, () => 0)));
  return needed;
}

/** A .gitignore beside the file holds even if the repository is made later, and outranks those above it. */
function ignoreInGit(folder: string, name: string): void {
  const file = fileToChange(folder, '.vscode/.gitignore');
  const contents = withIgnoreLines(file, [`/${basename(name)}`, ...(isFile(file) ? [] : ['/.gitignore'])]);
  if (contents) writeAtomically(file, contents);
}

/**
 * Points VS Code's Haxe extension at the pinned compiler and the build files. The shims' paths hold on this machine
 * only, so they go into a file that git does not track.
 */
export async function setUpVsCode(context: Context, { folder }: Scope): Promise<VsCodeSetUp> {
  const { host, layout } = context;
  const programs = programSettings(host.platform, await lastingShims(context));
  const buildFiles = buildFilesIn(folder, '*');
  const limeFile = buildFiles.find((name) => toolOf(join(folder, name)) === 'lime');
  const changesFor = (settings: JsonObject): JsonChange[] => {
    const forLime: JsonChange[] = [
      [['lime.executable'], programs.lime],
      [['lime.projectFile'], settings['lime.projectFile'] || limeFile],
    ];
    return [
      [executablePath(settings, host.platform), programs.haxe],
      [['haxelib.executable'], programs.haxelib],
      ...configurationChanges(
        settings,
        buildFiles.filter((name) => !toolOf(name)),
      ),
      ...(limeFile ? forLime : []),
    ];
  };
  const change = (name: string, edit: typeof changesFor) => changeJson(fileToChange(folder, name), edit);
  const keysOf = (changes: JsonChange[], depth: number) => [
    ...new Set(changes.flatMap(([path]) => path[depth]?.toString() ?? [])),
  ];

  // Where git cannot say, the file may be tracked.
  const tracked = await trackedFiles(host, folder, [settingsFile]).catch(() => [settingsFile]);
  if (tracked.length === 0) {
    ignoreInGit(folder, settingsFile);
    return { file: settingsFile, changed: keysOf(change(settingsFile, changesFor), 0), isWorkspace: false };
  }
  // Earlier versions wrote the shims' paths into the tracked file.
  if (isFile(fileToChange(folder, settingsFile)))
    change(settingsFile, (settings) =>
      changesFor(settings).flatMap(([path]): JsonChange[] =>
        [layout.haftHome, layout.toolRecords].some((own) => String(valueAt(settings, path)).includes(own))
          ? [[path, undefined]]
          : [],
      ),
    );
  ignoreInGit(folder, workspaceFile);
  const changes = change(workspaceFile, ({ folders, settings }) => [
    ...changesFor(isJsonObject(settings) ? settings : {}).map(
      ([path, value]): JsonChange => [['settings', ...path], value],
    ),
    [['folders'], folders ?? [{ path: '..' }]],
  ]);
  return { file: workspaceFile, changed: keysOf(changes, 1), isWorkspace: true };
}
