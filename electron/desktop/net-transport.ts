import { Readable } from 'node:stream';
import { net } from 'electron';
import type { Environment } from '../engine/system/environment';
import { nodeTransport } from '../engine/system/http/node-transport';
import { proxyFor } from '../engine/system/http/proxy';
import { flattenHeaders, type HttpResponse, type HttpTransport } from '../engine/system/http/transport';

// Chromium would say `no-cors`, which GitLab takes for a page that embeds its archive, and answers with 406.
const chromiumHeaders = { 'cache-control': 'no-store', 'sec-fetch-mode': 'navigate' };

const chromiumTransport: HttpTransport = ({ url, method, headers, body, signal }) =>
  new Promise<HttpResponse>((resolve, reject) => {
    const request = net.request({ url, method, redirect: 'manual' });
    let stream: Readable | undefined;
    const fail = (error: Error) => {
      reject(error);
      stream?.destroy(error);
    };
    for (const [name, value] of Object.entries({ ...headers, ...chromiumHeaders })) request.setHeader(name, value);
    signal.addEventListener('abort', () => {
      fail(new Error('aborted'));
      request.abort();
    });
    request.on('error', fail);
    request.on('redirect', (status, _method, location, redirectHeaders) => {
      resolve({ status, headers: { location, ...flattenHeaders(redirectHeaders) }, body: [] });
      request.abort();
    });
    request.on('response', (response) => {
      // Typed as an emitter, but it is a stream. Its errors reach the reader through the iterator.
      stream = response instanceof Readable ? response.on('error', () => undefined) : undefined;
      resolve({ status: response.statusCode, headers: flattenHeaders(response.headers), body: stream ?? [] });
    });
    request.end(body);
  });

/** Chromium's network stack, for the system's proxy and certificates. Node's where the environment names its own. */
export function desktopTransport(env: Environment): HttpTransport {
  const node = nodeTransport(env);
  return (request) =>
    (env.NODE_EXTRA_CA_CERTS || proxyFor(env, new URL(request.url)) ? node : chromiumTransport)(request);
}
