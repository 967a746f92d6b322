import { join } from 'node:path';
import { findNodeAtLocation, parseTree } from 'jsonc-parser';
import { HaftError } from '../../../shared/errors';
import { splitLines } from '../../../shared/hxml';
import { didYouMean } from '../../../shared/nearest';
import type { ProjectFile } from '../../../shared/project-file';
import { configurationSchema, projectFileName, projectFileSchema } from '../../../shared/project-file';
import { parseJsonObject } from '../system/json';
import type { JsonChange } from '../system/json-edit';
import { withJsonChanges } from '../system/json-edit';
import { editableText } from '../system/text';
import { ProjectState } from './state';

const kinds: Record<string, string> = {
  array: 'a list',
  record: 'an object',
  object: 'an object',
  string: 'a text',
  boolean: 'true or false',
};

const examples = {
  proxy: 'Write a proxy as "/api": "http://127.0.0.1:3000".',
  defines: 'Write a define as "NAME" or "NAME=VALUE", without -D.',
};

function mistakeIn(text: string, file: string, path: PropertyKey[], cause: string, hint?: string): HaftError {
  const keys = path.filter((key) => typeof key !== 'symbol');
  const tree = parseTree(text);
  const line = splitLines(text.slice(0, (tree && findNodeAtLocation(tree, keys))?.offset ?? 0)).length;
  return new HaftError('bad-project-file', `${file}:${line}: ${keys.join('.')} ${cause}.`, hint ?? 'Mend that line.');
}

export function parseProjectFile(text: string, file: string): ProjectFile {
  const json = parseJsonObject(text, file);
  if (typeof json.format === 'number' && json.format > 1)
    throw new HaftError(
      'newer-format',
      `${file} has format ${json.format}, which this Haft does not know.`,
      'Update Haft.',
    );
  const { data, error } = projectFileSchema.safeParse(json);
  const [issue] = error?.issues ?? [];
  if (issue?.code === 'unrecognized_keys') {
    const [key = ''] = issue.keys;
    const known = Object.keys((issue.path.length === 0 ? projectFileSchema : configurationSchema).shape);
    throw mistakeIn(
      text,
      file,
      [...issue.path, key],
      'is not a key that Haft knows',
      didYouMean(key, known) ?? 'Take it out.',
    );
  }
  if (!data) {
    const cause =
      issue?.code === 'invalid_type' ? `must be ${kinds[issue.expected] ?? 'a whole number'}` : 'is not valid there';
    const hint = Object.entries(examples).find(([key]) => issue?.path.includes(key))?.[1];
    throw mistakeIn(text, file, issue?.path ?? [], cause, hint);
  }
  for (const [name, { command, file: built }] of Object.entries(data.configurations ?? {}))
    if (command && built)
      throw mistakeIn(text, file, ['configurations', name], 'has both a file and a command', 'Keep one.');
  return data;
}

export function projectFileOf(state: ProjectState): ProjectFile {
  const text = state.text(projectFileName);
  return text === undefined ? {} : parseProjectFile(text, join(state.folder, projectFileName));
}

export const readProjectFile = (folder: string): ProjectFile => projectFileOf(new ProjectState(folder));

/** The bytes of haft.json with these changes. It is made if need be, and refused if it would then be wrong. */
export function changedProjectFile(state: ProjectState, changes: readonly JsonChange[]): Buffer {
  projectFileOf(state);
  const { text, encode } = editableText(state.bytes(projectFileName) ?? Buffer.from('{\n  "format": 1\n}\n'));
  const changed = withJsonChanges(text, changes);
  parseProjectFile(changed, join(state.folder, projectFileName));
  return encode(changed);
}
