import { HaftError } from '../../../shared/errors';

export interface Request {
  cwd: string;
  /** With libraries resolved already. */
  args: readonly string[];
  /** Absolute. They are searched for changes first. */
  classPaths: readonly string[];
  signal?: AbortSignal;
}

export interface Reply {
  failed: boolean;
  lines: { stream: 'out' | 'err'; text: string }[];
}

export const serverFailure = (code: string, cause: string): HaftError =>
  new HaftError(
    `server-${code}`,
    `The compilation server ${cause}.`,
    'Its log may say why. Try again, which starts a new one.',
  );

/** The server reads a request as hxml text, which would change or drop some arguments. */
export const survivesAsHxml = (argument: string): boolean =>
  argument !== '' && argument === argument.trim() && !/^#|^(["']).*\1$|^-.* |(?!\t)\p{Cc}/u.test(argument);

/** `--cwd` outlasts a request, so every request names its own. `input` stands in for the compiler's stdin. */
export const requestText = (cwd: string, args: readonly string[], input?: string): string =>
  `${['--cwd', cwd, ...args].join('\n')}\n${input === undefined ? '' : `\x01${input}`}`;

export const rpcArguments = (method: string, params: object): string[] => [
  '--display',
  // The compiler would expand %NAME% even here.
  JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }).replaceAll('%', '\\u0025'),
];

export function parseReply(text: string): Reply {
  const reply: Reply = { failed: false, lines: [] };
  let unfinished = '';
  const endOutput = () => {
    if (unfinished !== '') reply.lines.push({ stream: 'out', text: unfinished });
    unfinished = '';
  };
  for (const line of text === '' ? [] : text.replace(/\n$/, '').split('\n')) {
    if (line.startsWith('\x01')) {
      // One message is one write to stdout, which need not end a line.
      const parts = (unfinished + line.slice(1)).split('\x01');
      unfinished = parts.pop() ?? '';
      for (const part of parts) reply.lines.push({ stream: 'out', text: part });
    } else if (line.startsWith('\x02')) reply.failed = true;
    else {
      endOutput();
      reply.lines.push({ stream: 'err', text: line });
    }
  }
  endOutput();
  return reply;
}

/** Display requests are answered on the error stream. */
export const answerIn = (reply: string): string =>
  parseReply(reply)
    .lines.flatMap(({ stream, text }) => (stream === 'err' ? text : []))
    .join('\n');

interface RpcAnswer<Result> {
  result?: { result: Result | null };
  error?: { message: string; data?: (string | { message: string })[] };
}

export const displayFailure = (cause: string): HaftError =>
  new HaftError('display-failed', `The compiler could not answer: ${cause}`, 'Mend that error and ask again.');

/** The JSON in a reply, where a macro may have printed lines of its own around it. */
export function jsonIn<Value>(reply: string): Value {
  const answer = answerIn(reply);
  const start = Math.max(0, answer.search(/^(\{"|\[[{\]])/m));
  try {
    return JSON.parse(answer.slice(start).split('\n')[0] ?? '');
  } catch {
    throw displayFailure(answer.trim().slice(0, 500) || 'it said nothing.');
  }
}

export function rpcResult<Result>(reply: string): Result | undefined {
  const { result, error } = jsonIn<RpcAnswer<Result> | null>(reply) ?? {};
  if (!error) return result?.result ?? undefined;
  const causes = Array.isArray(error.data) ? error.data : [];
  const cause = causes.map((each) => (typeof each === 'string' ? each : each?.message))[0] ?? error.message;
  // The compiler's words for a place where it has nothing to offer, such as `trace`.
  if (cause === 'Unsupported method') return undefined;
  throw displayFailure(cause);
}
