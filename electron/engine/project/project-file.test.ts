import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { toJSONSchema } from 'zod/mini';
import { projectFileSchema } from '../../../shared/project-file';
import { changedProjectFile, parseProjectFile } from './project-file';
import { filesInMemory, ProjectState } from './state';

test('the schema that is shipped is the one that Haft checks with', () => {
  const file = new URL('../../../haft.schema.json', import.meta.url);
  const schema = toJSONSchema(projectFileSchema, { target: 'draft-7' });
  if (process.env.HAFT_UPDATE_SCHEMA) writeFileSync(file, JSON.stringify(schema, null, 2));
  expect(JSON.parse(readFileSync(file, 'utf8')), 'set HAFT_UPDATE_SCHEMA to write it again').toEqual(schema);
});

test.for([
  ['{"configurations":{"a":{\n"defnes":[]}}}', 'haft.json:2: configurations.a.defnes is not a key'],
  ['{"configurations":{"a":{\n\n"defines":"X"}}}', 'haft.json:3: configurations.a.defines must be a list'],
  ['{"configurations":{"a":{"port":0}}}', 'configurations.a.port is not valid'],
  ['{"configurations":{"a":{"proxy":{"/a":"file:///etc"}}}}', 'configurations.a.proxy./a is not valid'],
  ['{"configurations":{"a":{"file":"a.hxml","command":"make"}}}', 'has both a file and a command'],
  ['{"format":2,"new":1}', 'has format 2'],
])('%s is refused', ([text = '', message]) => expect(() => parseProjectFile(text, 'haft.json')).toThrow(message));

test('an edit keeps comments, line ends and a byte-order mark', () => {
  const bytes = Buffer.from('\ufeff{\r\n\t// ours\r\n\t"format": 1\r\n}\r\n');
  const state = new ProjectState(
    '/p',
    filesInMemory(['haft.json'], () => bytes),
  );
  expect(changedProjectFile(state, [[['hold', 'a'], '1.x']]).toString()).toBe(
    '\ufeff{\r\n\t// ours\r\n\t"format": 1,\r\n\t"hold": {\r\n\t\t"a": "1.x"\r\n\t}\r\n}\r\n',
  );
});
