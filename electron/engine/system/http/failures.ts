import { errorCode, errorMessage, HaftError } from '../../../../shared/errors';
import type { HttpResponse } from './transport';

export class HttpError extends HaftError {
  status?: number;
  /** Who gave that status, which after a redirect is not who was asked. */
  origin?: string;
  /** Set when trying again may help: the least number of milliseconds to wait first. */
  retryAfter?: number;
  /** Set when a token was tried: the next step, which names where it came from. */
  tokenHint?: string;
}

export const isNotFound = (error: unknown): boolean => error instanceof HttpError && error.status === 404;

const longestWaitMilliseconds = 65_000;
const connectionHint = 'Check your connection, proxy and mirror settings, then try again.';

export function transient(message: string): HttpError {
  return Object.assign(new HttpError('network', message, connectionHint), { retryAfter: 0 });
}

function announcedWait(headers: HttpResponse['headers']): number | undefined {
  const after = headers['retry-after'];
  const reset = headers['x-ratelimit-reset'] ?? headers['ratelimit-reset'];
  let wait = Number(reset) * 1000 - Date.now();
  if (after) wait = /^\d+$/.test(after) ? Number(after) * 1000 : Date.parse(after) - Date.now();
  return Number.isNaN(wait) ? undefined : Math.min(Math.max(0, wait), 366 * 86_400_000);
}

function rateLimit(address: string, { status, headers }: HttpResponse): HttpError {
  const wait = announcedWait(headers);
  const end = wait === undefined ? '' : new Date(Date.now() + wait).toISOString().slice(0, 16).replace('T', ' ');
  const error = new HttpError(
    'rate-limit',
    `${address} has reached its rate limit${end ? `, which ends at ${end} UTC` : ' and did not say when it ends'}.`,
    'Wait until then, or add a token for that host, which raises the limit.',
  );
  const isWorthWaiting = (status === 429 || headers['retry-after']) && (wait ?? 0) <= longestWaitMilliseconds;
  return Object.assign(error, { status, retryAfter: isWorthWaiting ? (wait ?? 1000) : undefined });
}

export function statusFailure(address: string, response: HttpResponse): HttpError {
  const { status, headers } = response;
  const isLimited = headers['x-ratelimit-remaining'] === '0' || headers['retry-after'] !== undefined;
  if (status === 429 || (status === 403 && isLimited)) return rateLimit(address, response);
  const failure = (code: string, cause: string, hint: string) =>
    Object.assign(new HttpError(code, `${address} ${cause} (HTTP ${status}).`, hint), { status });
  if (status === 404)
    return failure('not-found', 'was not found', 'Check the address. A private source needs a token.');
  if (status === 407) return failure('proxy', 'was refused by the proxy', 'Put your login in the proxy address.');
  if (status === 401 || status === 403) {
    return failure('access-denied', 'refused access', 'Check the address, and the token for that host.');
  }
  if (status < 500 && status !== 408) return failure('http', 'refused the request', 'Check the address.');
  const wait = headers['retry-after'] ? (announcedWait(headers) ?? 0) : 0;
  return Object.assign(failure('server-error', 'answered with a server error', 'Try again in a while.'), {
    retryAfter: wait <= longestWaitMilliseconds ? wait : undefined,
  });
}

export function connectionFailure(address: string, error: unknown): HttpError {
  const detail = `${errorCode(error) ?? ''} ${errorMessage(error)}`;
  if (/CERT|SELF_SIGNED|UNABLE_TO_VERIFY/.test(detail)) {
    return new HttpError(
      'certificate',
      `The certificate of ${address} is not trusted: ${errorMessage(error)}.`,
      'If your network has its own certificate authority, name its file in NODE_EXTRA_CA_CERTS.',
    );
  }
  const unreachable = (cause: string) =>
    new HttpError('offline', `Could not reach ${address}: ${cause}.`, connectionHint);
  if (/REFUSED|PROXY_CONNECTION/.test(detail)) return unreachable('the connection was refused');
  if (/ENOTFOUND|EAI_AGAIN|NAME_NOT_RESOLVED/.test(detail)) return unreachable('the host name was not found');
  if (/UNREACH|DISCONNECTED/.test(detail)) return unreachable('there is no network');
  return transient(`The connection to ${address} broke off (${errorCode(error) ?? errorMessage(error)}).`);
}
