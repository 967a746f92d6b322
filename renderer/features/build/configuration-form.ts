import { HaftError } from '../../../shared/errors';
import type { Configuration } from '../../../shared/project-file';
import { joinWords, splitWords } from '../../../shared/words';

/** A configuration as the texts of its dialog. */
export type Form = Record<
  'file' | 'command' | 'cwd' | 'target' | 'defines' | 'flags' | 'arguments' | 'env' | 'watch' | 'port' | 'proxy',
  string
> & { debug: boolean };

const joinPairs = (pairs = {}) => joinWords(Object.entries(pairs).map((pair) => pair.join('=')));

export function formOf(configuration: Configuration): Form {
  const { file = '', command = '', cwd = '', target = '', debug = false, port = '' } = configuration;
  const [defines = '', flags = '', args = '', watch = ''] = (['defines', 'flags', 'arguments', 'watch'] as const).map(
    (key) => joinWords(configuration[key] ?? []),
  );
  return {
    file,
    command,
    cwd,
    target,
    debug,
    defines,
    flags,
    watch,
    arguments: args,
    port: `${port}`,
    env: joinPairs(configuration.env),
    proxy: joinPairs(configuration.proxy),
  };
}

const textOf = (typed: string) => typed.trim() || undefined;
const wordsOf = (typed: string) => (typed.trim() ? splitWords(typed) : undefined);

function pairsOf(typed: string, example: string): Record<string, string> | undefined {
  const pairs = wordsOf(typed)?.map((word) => {
    const [, name, value] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
    if (!name) throw new HaftError('bad-configuration', `${word} has no value.`, `Write it as ${example}.`);
    return [name, value?.replace(/^(["'])(.*)\1$/s, '$2')];
  });
  return pairs && Object.fromEntries(pairs);
}

export function configurationOf(form: Form): Configuration {
  const port = textOf(form.port) === undefined ? undefined : Number(form.port);
  if (port !== undefined && !(Number.isInteger(port) && port > 0 && port < 65_536))
    throw new HaftError('bad-configuration', `${form.port} is not a port.`, 'A port is a number from 1 to 65535.');
  const proxy = pairsOf(form.proxy, '/api=http://127.0.0.1:3000');
  if (Object.entries(proxy ?? {}).some((pair) => !/^\/\S* https?:\/\/\S/.test(pair.join(' '))))
    throw new HaftError(
      'bad-configuration',
      'A proxy sends a path to an address.',
      'Write it as /api=http://127.0.0.1:3000.',
    );
  return {
    ...{ file: textOf(form.file), command: textOf(form.command), cwd: textOf(form.cwd), target: textOf(form.target) },
    ...{
      debug: form.debug || undefined,
      defines: wordsOf(form.defines.replace(/(^|\s)-D\s*/g, '$1')),
      flags: wordsOf(form.flags),
      arguments: wordsOf(form.arguments),
    },
    ...{ env: pairsOf(form.env, 'NAME=VALUE'), watch: wordsOf(form.watch), port, proxy },
  };
}
