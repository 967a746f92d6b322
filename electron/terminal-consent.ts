import { createInterface } from 'node:readline';
import { isatty } from 'node:tty';
import pLimit from 'p-limit';
import type { Hook } from '../shared/contract/tasks';
import { cancelled } from '../shared/errors';
import { maskSecrets } from '../shared/secrets';

const oneAtATime = pLimit(1);

/** A control character could hide a part of the command, so it is spelled out. */
const visible = (text: string) =>
  text.replace(/[\p{Cc}\p{Cf}]/gu, (sign) => `\\u{${sign.codePointAt(0)?.toString(16)}}`);

async function ask(output: NodeJS.WriteStream, hooks: Hook[], signal: AbortSignal): Promise<boolean> {
  const lines = hooks.map(({ library, command }) => `  ${visible(`${library}: ${maskSecrets(command)}`)}\n`);
  output.write(`These scripts can do anything that you can:\n${lines.join('')}Run them? [y/N] `);
  const input = createInterface({ input: process.stdin, signal });
  const answer = await new Promise<string>((resolve) => input.once('line', resolve).once('close', () => resolve('')));
  input.close();
  if (signal.aborted) throw cancelled();
  return /^y(es)?$/i.test(answer.trim());
}

/** Asks whether scripts may run. With no terminal, as in CI, they do. With one that cannot show them, they do not. */
export async function askInTerminal(hooks: Hook[], signal: AbortSignal): Promise<boolean> {
  if (hooks.length === 0 || !isatty(0)) return true;
  const output = [process.stderr, process.stdout].find(({ isTTY }) => isTTY);
  return output !== undefined && oneAtATime(ask, output, hooks, signal);
}
