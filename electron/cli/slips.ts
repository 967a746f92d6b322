import { commandLine } from '../../shared/command-line';
import { HaftError } from '../../shared/errors';

const usage = (message: string, hint: string) => new HaftError('usage', message, hint);

/** Explains what habit from npm, haxe or haxelib would otherwise turn into a puzzling error. */
export function refuseLikelySlips([command = '', ...rest]: readonly string[]): void {
  const [first] = rest;
  if (command.endsWith('.hxml'))
    throw usage(`${command} is a file, not a command.`, `Run ${commandLine('haft build', command, ...rest)}.`);
  if (command === 'new' || command === 'create')
    throw usage(
      `Haft makes a new project with \`haft init\`.`,
      `Run ${commandLine('haft init', ...(first ? rest : ['NAME']), ...(rest.includes('--template') ? [] : ['--template', 'js']))}. \`haft help init\` lists the templates.`,
    );
  if (command === 'install' && rest.length === 0)
    throw usage(
      '`haft install` pins a library, so it needs a name.',
      'To fetch what is already pinned, run `haft download`.',
    );
  const own = rest.includes('--') ? rest.slice(0, rest.indexOf('--')) : rest;
  const compilerFlag = own.find(
    (word, index) => ['-D', '-debug', '-lib', '-cp'].includes(word) && own[index - 1] !== '--extra',
  );
  if (['build', 'run', 'watch', 'check'].includes(command) && compilerFlag) {
    throw usage(
      `${compilerFlag} is an option of the compiler, not of \`haft ${command}\`.`,
      'Use `--debug`, or pass it on with `--extra "-D name"`.',
    );
  }
}
