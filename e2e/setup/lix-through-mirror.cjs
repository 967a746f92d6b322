// Preloaded into lix, which knows no mirror: every request goes to HAFT_MIRROR/HOST/PATH instead.
const http = require('node:http');
const https = require('node:https');

const mirror = new URL(process.env.HAFT_MIRROR);
const { request } = http;

function requestThroughMirror(target, onResponse) {
  const isAddress = typeof target === 'string' || target instanceof URL;
  const url = isAddress ? new URL(target) : undefined;
  const { host, hostname, path, method, headers } = url ? { host: url.host, path: url.pathname + url.search } : target;
  return request(
    { host: mirror.hostname, port: mirror.port, path: `/${host ?? hostname}${path}`, method, headers, agent: false },
    onResponse,
  );
}

for (const client of [http, https]) {
  client.request = requestThroughMirror;
  client.get = (target, onResponse) => requestThroughMirror(target, onResponse).end();
}
