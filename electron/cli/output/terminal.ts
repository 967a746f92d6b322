import type { Failure } from '../../../shared/errors';
import type { Log } from '../../engine/system/job';

const colours = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;
export type Colour = keyof typeof colours;

export function paint(colour: Colour, text: string, stream: NodeJS.WriteStream = process.stderr): string {
  return stream.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb'
    ? `\x1b[${colours[colour]}m${text}\x1b[0m`
    : text;
}

/** Text from a library or a server must not be able to steer the terminal. */
export const printable = (text: string): string => text.replace(/(?![\n\t])\p{Cc}/gu, '');

let footer: string[] = [];

/** Redraws the lines that stay at the bottom of the terminal, with `above` written before them. */
export function drawFooter(lines: string[], above?: () => void): void {
  if (footer.length > 0) process.stderr.write(`\x1b[${footer.length}A\x1b[J`);
  above?.();
  footer = lines;
  if (lines.length > 0) process.stderr.write(`${lines.join('\n')}\n`);
}

/** Data, on stdout. */
export const print = (text: string): void => drawFooter(footer, () => process.stdout.write(`${text}\n`));

export const printJson = (value: unknown): void => print(JSON.stringify(value, null, 2));

/** Remarks, on stderr. */
export const remark = (text: string): void => drawFooter(footer, () => process.stderr.write(`${text}\n`));

export function printFailure({ message, hint }: Failure, level: 'error' | 'warning' = 'error'): void {
  remark(`${paint(level === 'error' ? 'red' : 'yellow', `${level}:`)} ${printable(message)}`);
  if (hint) remark(`${paint('cyan', 'hint:')} ${printable(hint)}`);
}

const remarkColours = { step: 'dim', warning: 'yellow', success: 'green', failure: 'red' } as const;

/** A log for when stdout carries JSON, which a script's output must not get into. */
export const logBesideJson: Log = (kind, ...rest) => terminalLog(kind === 'out' ? 'err' : kind, ...rest);

export const terminalLog: Log = (kind, lines, isOpen) => {
  const text = typeof lines === 'string' ? lines : lines.join('\n');
  if (isOpen) (kind === 'out' ? process.stdout : process.stderr).write(text);
  else if (kind === 'out') print(text);
  else remark(kind === 'err' ? text : paint(remarkColours[kind], printable(text)));
};
