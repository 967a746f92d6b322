import { HaftError } from '../../../shared/errors';

export interface LixFlags {
  silent?: boolean;
  force?: boolean;
  global?: boolean;
  flat?: boolean;
  ghCredentials?: string;
  glPrivateToken?: string;
  haxelibUrl?: string;
}

const switches = new Map(
  Object.entries({
    '--silent': 'silent',
    '--force': 'force',
    '--global': 'global',
    '-g': 'global',
    '--flat': 'flat',
  } as const),
);
const valued = new Map(
  Object.entries({
    '--gh-credentials': 'ghCredentials',
    '--gl-private-token': 'glPrivateToken',
    '--haxelib-url': 'haxelibUrl',
  } as const),
);

/** lix takes its flags from anywhere on the line. */
export function parseLixLine(args: readonly string[]): { flags: LixFlags; words: string[] } {
  const flags: LixFlags = {};
  const words: string[] = [];
  const rest = [...args];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [switchName, valueName] = [switches.get(word), valued.get(word)];
    if (switchName) flags[switchName] = true;
    else if (!valueName) words.push(word);
    else if (rest.length > 0) flags[valueName] = rest.shift();
    else throw new HaftError('usage', `${word} needs a value.`, 'Add the value after it.');
  }
  return { flags, words };
}
