import type { IncomingMessage } from 'node:http';
import type { PeerCertificate } from 'node:tls';
import type { Environment } from '../environment';
import { proxyFor } from './proxy';
import { flattenHeaders, type HttpTransport } from './transport';

/** The transport outside the app: Node's own client, through the proxy that the environment names. */
export function nodeTransport(env: Environment): HttpTransport {
  return async ({ url, method, headers, body, signal }) => {
    const isSecure = url.startsWith('https:');
    const proxy = proxyFor(env, new URL(url));
    const agent = proxy ? await proxyAgent(proxy, isSecure) : undefined;
    const { request } = isSecure ? await import('node:https') : await import('node:http');
    // Stated, so that NODE_TLS_REJECT_UNAUTHORIZED cannot turn checking off.
    const options = {
      method,
      headers,
      signal,
      agent,
      rejectUnauthorized: true,
      ...(proxy && isSecure ? await identityCheck(url) : {}),
    };
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      request(url, options, resolve).on('error', reject).end(body);
    });
    return { status: response.statusCode ?? 0, headers: flattenHeaders(response.headers), body: response };
  };
}

/** Through a tunnel, a server that is named by its IP address would otherwise be checked as "localhost". */
async function identityCheck(url: string) {
  const { checkServerIdentity } = await import('node:tls');
  const host = new URL(url).hostname.replace(/^\[|\]$/g, '');
  return { checkServerIdentity: (_: string, certificate: PeerCertificate) => checkServerIdentity(host, certificate) };
}

async function proxyAgent(proxy: string, isSecure: boolean) {
  if (isSecure) return new (await import('https-proxy-agent')).HttpsProxyAgent(proxy);
  return new (await import('http-proxy-agent')).HttpProxyAgent(proxy);
}
