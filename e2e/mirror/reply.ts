import type { IncomingHttpHeaders } from 'node:http';

/** A request as the real host would see it. */
export interface MirrorRequest {
  method: string;
  host: string;
  path: string;
  query: URLSearchParams;
  headers: IncomingHttpHeaders;
  body: Buffer;
}

export interface Reply {
  status?: number;
  headers?: Record<string, string>;
  body?: string | Buffer;
  /** Sends only this many bytes, and then hangs up or falls silent. */
  breakAt?: { bytes: number; by: 'closing' | 'stalling' };
  /** Leaves out Content-Length. */
  isChunked?: boolean;
}

export const redirect = (location: string, status = 302): Reply => ({ status, headers: { location } });

export const json = (value: unknown, status = 200): Reply => ({
  status,
  headers: { 'content-type': 'application/json' },
  body: JSON.stringify(value),
});

export const notFound: Reply = { status: 404, body: 'Not Found' };

export const unauthorized: Reply = { status: 401, headers: { 'www-authenticate': 'Basic realm="git"' } };

/** Every token that a request carries, in whichever way. */
export function tokensOf({ headers, query }: MirrorRequest): string[] {
  const [scheme, value = ''] = headers.authorization?.split(' ') ?? [];
  const given = scheme === 'Basic' ? Buffer.from(value, 'base64').toString().split(':')[1] : value;
  const all = [given, headers['private-token'], query.get('private_token'), query.get('token')];
  return all.flatMap((token) => token || []);
}
