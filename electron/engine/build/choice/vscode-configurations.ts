import { join } from 'node:path';
import type { Configuration } from '../../../../shared/project-file';
import { splitWords } from '../../../../shared/words';
import { toolOf } from '../../formats';
import { buildFilesIn } from '../../formats/build-files';
import { readProjectFile } from '../../project/project-file';
import { isJsonObject, readJsonIfValid } from '../../system/json';

const textsIn = (value: unknown) => (Array.isArray(value) ? value.map(String) : []);

function fromWords(words: readonly string[], base: Configuration): Configuration {
  const defines: string[] = [];
  const flags: string[] = [];
  let { file, debug } = base;
  for (const rest = words.flatMap(splitWords); rest.length > 0; ) {
    const word = rest.shift() ?? '';
    if (word === '-D' || word === '--define') defines.push(rest.shift() ?? '');
    else if (word.startsWith('-D')) defines.push(word.slice(2));
    else if (/^--?debug$/.test(word)) debug = true;
    else if (!file && !base.target && word.endsWith('.hxml')) file = word;
    else flags.push(word);
  }
  return {
    ...base,
    file,
    debug,
    defines: defines.length > 0 ? defines : undefined,
    flags: flags.length > 0 ? flags : undefined,
  };
}

/** The configurations of VS Code's Haxe and Lime extensions that haft.json does not have yet. */
export function vsCodeConfigurations(project: string): Record<string, Configuration> {
  const settings = readJsonIfValid(join(project, '.vscode', 'settings.json')) ?? {};
  const entriesOf = (key: string): unknown[] => [settings[key] ?? []].flat();
  const limeFile =
    settings['lime.projectFile'] || buildFilesIn(project, '*').find((name) => toolOf(join(project, name)));
  const ofLime = entriesOf('lime.targetConfigurations')
    .filter(isJsonObject)
    .filter(({ label, target, enabled }) => label && target && enabled !== false)
    .map(
      ({ label, target, args }) =>
        [String(label), fromWords(textsIn(args), { file: limeFile?.toString(), target: String(target) })] as const,
    );
  const ofHaxe = entriesOf('haxe.configurations').flatMap((entry): (readonly [string, Configuration])[] => {
    const { label, args } = isJsonObject(entry) ? entry : { label: undefined, args: entry };
    const configuration = fromWords(textsIn(args), {});
    const words = textsIn(args).flatMap(splitWords);
    // Arguments without a file are a command, where every shell reads them alike.
    if (!configuration.file && words.length > 0 && words.every((word) => /^[\w./=:-]+$/.test(word)))
      return [[String(label ?? words.join(' ')), { command: `haxe ${words.join(' ')}` }] as const];
    // A file alone is in the list of files already.
    const isWorthIt = configuration.file && (label || textsIn(args).length > 1);
    return isWorthIt ? [[String(label ?? textsIn(args).join(' ')), configuration] as const] : [];
  });
  const { configurations = {} } = readProjectFile(project);
  const all = [...ofLime, ...ofHaxe].map(([label, configuration], index, entries) => {
    const repeats = entries.slice(0, index).filter(([other]) => other === label).length;
    return [repeats > 0 ? `${label} ${repeats + 1}` : label, configuration] as const;
  });
  return Object.fromEntries(all.filter(([name]) => !Object.hasOwn(configurations, name)));
}
