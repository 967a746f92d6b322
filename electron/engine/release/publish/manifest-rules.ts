import type { Failure } from '../../../../shared/errors';
import { orElse } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { maskSecrets } from '../../../../shared/secrets';
import { manifestName } from '../../formats/manifest';
import type { JsonObject } from '../../system/json';
import { isJsonObject } from '../../system/json';
import type { Contents } from '../zip';

// The rules by which lib.haxe.org accepts a haxelib.json.

const licences = ['GPL', 'LGPL', 'MIT', 'BSD', 'Public', 'Apache'];
const number = '(0|[1-9]\\d*)';
const releaseNumber = new RegExp(`^${number}\\.${number}\\.${number}(-(alpha|beta|rc)(\\.${number})?)?$`);

const isText = (value: unknown): value is string => typeof value === 'string';
const isTexts = (value: unknown): value is string[] => Array.isArray(value) && value.every(isText);
export const isReleaseNumber = (value: unknown): value is string => isText(value) && releaseNumber.test(value);
export const isRegistryName = (value: unknown): value is string =>
  isText(value) && /^[\w.-]{3,}$/.test(value) && !/^(haxe|all)$|\.(zip|hxml)$/i.test(value);

export const refusal = (message: string, hint: string): Failure => ({ code: 'release-refused', message, hint });

/** As Haxe reads JSON: a line break may stand in a string, but there are no comments and no spare commas. */
export const parseAsHaxe = (text: string): unknown =>
  orElse(() => JSON.parse(text.replace(/[\r\n\t]/g, ' ')), undefined);

export function manifestRefusals(json: JsonObject): Failure[] {
  const failures: Failure[] = [];
  const check = (key: string, isValid: unknown, hint: string) => {
    const said =
      json[key] === undefined
        ? `has no "${key}"`
        : `has the ${key} ${JSON.stringify(json[key])}, which the registry refuses`;
    if (!isValid) failures.push(refusal(`${manifestName} ${said}.`, hint));
  };
  const { name, version, license, releasenote, contributors, tags, dependencies = {}, documentation = {} } = json;
  check(
    'name',
    isRegistryName(name),
    'Use three or more letters, digits and _.- signs, but not haxe or all, and no .zip or .hxml at the end.',
  );
  check('version', isReleaseNumber(version), 'Write it as 1.2.0, 1.2.0-alpha, 1.2.0-beta.2 or 1.2.0-rc.1.');
  check('license', licences.includes(license as string), `Write exactly one of ${listWords(licences, 'or')}.`);
  check('releasenote', isText(releasenote), 'Say in a text what is new.');
  if (Array.isArray(contributors) && contributors.length === 0)
    failures.push(refusal(`${manifestName} has no contributors.`, 'Put your user name at the registry in that list.'));
  else
    check(
      'contributors',
      isTexts(contributors) && contributors.every((own) => own.trim()),
      'List user names at the registry, the owner first.',
    );
  check('tags', tags === undefined || isTexts(tags), 'Make it a list of texts.');
  for (const key of ['url', 'description', 'classPath', 'main'])
    check(key, json[key] === undefined || isText(json[key]), 'Make it a text.');
  check('dependencies', isJsonObject(dependencies), 'Write them as { "name": "1.2.0", "other": "" }.');
  check('documentation', isJsonObject(documentation), 'Write it as { "defines": "FILE", "metadata": "FILE" }.');
  for (const [needed, wanted] of Object.entries(isJsonObject(dependencies) ? dependencies : {}))
    if (wanted !== '' && !isReleaseNumber(wanted))
      failures.push(
        refusal(
          `${manifestName} needs ${needed} as ${maskSecrets(JSON.stringify(wanted))}, which the registry refuses.`,
          'Give an exact published version, or "" for any.',
        ),
      );
  return failures;
}

/** The files that `documentation` names, each with the key that its entries must have. */
export const documentationOf = ({ documentation }: JsonObject): [path: string, key: string][] =>
  Object.entries({ defines: 'define', metadata: 'metadata' }).flatMap(([field, key]) => {
    const path = isJsonObject(documentation) && documentation[field];
    return isText(path) ? [[path, key]] : [];
  });

/** What the manifest names has to be in the zip. */
export function contentRefusals(json: JsonObject, contents: Contents): Failure[] {
  const failures: Failure[] = [];
  const paths = [...contents.keys()];
  const { classPath } = json;
  if (isText(classPath) && !paths.some((path) => path.startsWith(classPath)))
    failures.push(
      refusal(
        `No file in the zip begins with the classPath "${classPath}".`,
        'Write it as a plain path, such as "src", and add its files to git.',
      ),
    );
  for (const [path, key] of documentationOf(json)) {
    const source = contents.get(path);
    const entries = source && parseAsHaxe(source.toString());
    if (!Array.isArray(entries) || !entries.every((entry) => isText(entry?.[key]) && isText(entry?.doc)))
      failures.push(
        refusal(
          `${path}, which "documentation" names, ${source ? 'is not valid' : 'is not in the zip'}.`,
          `It has to be a JSON list of objects with "${key}" and "doc".`,
        ),
      );
  }
  const rival = paths.find((path) => !path.includes('/') && path.endsWith(manifestName) && path < manifestName);
  if (rival)
    failures.push(refusal(`The registry would take ${rival} for the manifest.`, 'Rename it, or leave it out.'));
  return failures;
}
