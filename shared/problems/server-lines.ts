import type { LogLine } from '../log';
import { findPlace } from './place';
import { ProblemReader } from './reader';

/**
 * The server sends `Context.info` with the errors, and in their shape. After a build that passed, a message that is no
 * warning can only be an info, which a cold compiler prints on stdout.
 */
export function withInfosOnStdout(lines: readonly LogLine[]): LogLine[] {
  let isInfo = false;
  return lines.map((line) => {
    if (line.kind !== 'err') return line;
    const mention = findPlace(line.text);
    const isMessage = mention?.form === 'message' && mention.start === 0;
    const said = isMessage ? line.text.slice(mention.end) : /^\(unknown\)( : .*)$/.exec(line.text)?.[1];
    if (said?.startsWith(' : ') && !said.startsWith(' : ... ')) isInfo = !said.startsWith(' : Warning : ');
    else if (/^(Warning ?:|\[\w+\] )/.test(line.text)) isInfo = line.text.startsWith('[INFO]');
    return isInfo ? { ...line, kind: 'out' } : line;
  });
}

/** The last, since an info that came before it looks like one too. */
export function errorIn(lines: readonly LogLine[]): string {
  const reader = new ProblemReader();
  for (const { kind, text } of lines) if (kind === 'err') reader.read(kind, text);
  reader.failed(1);
  return reader.problems.findLast(({ kind, isDetail }) => kind === 'error' && !isDetail)?.message.split('\n')[0] ?? '';
}
