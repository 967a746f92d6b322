export interface HttpRequest {
  url: string;
  method: 'GET' | 'POST';
  headers: Record<string, string>;
  body?: string;
  signal: AbortSignal;
}

export interface HttpResponse {
  status: number;
  /** With lower-case names. */
  headers: Record<string, string | undefined>;
  body: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/**
 * Makes one request and follows no redirect. It stands where `fetch` would, because Electron's `fetch` cannot show
 * a redirect, and each hop needs its own decision about the mirror and about credentials.
 */
export type HttpTransport = (request: HttpRequest) => Promise<HttpResponse>;

export function flattenHeaders(headers: Record<string, string | string[] | undefined>): HttpResponse['headers'] {
  return Object.fromEntries(
    Object.entries(headers).map(([name, value]) => [name.toLowerCase(), Array.isArray(value) ? value[0] : value]),
  );
}
