import type { Environment } from '../environment';

const variable = (env: Environment, name: string) => env[name] || env[name.toUpperCase()];

function isExcluded(exclusions: string, target: URL): boolean {
  const port = target.port || (target.protocol === 'https:' ? '443' : '80');
  return exclusions
    .toLowerCase()
    .split(/[\s,]+/)
    .filter(Boolean)
    .some((entry) => {
      if (entry === '*') return true;
      const [, domain = '', onlyPort = port] = /^\*?\.?(.*?)(?::(\d+))?$/.exec(entry) ?? [];
      return onlyPort === port && (target.hostname === domain || target.hostname.endsWith(`.${domain}`));
    });
}

/** The proxy that the usual variables choose for an address. Lower case wins, as in curl. */
export function proxyFor(env: Environment, target: URL): string | undefined {
  const proxy = variable(env, `${target.protocol.slice(0, -1)}_proxy`) || variable(env, 'all_proxy');
  if (!proxy || isExcluded(variable(env, 'no_proxy') ?? '', target)) return undefined;
  return proxy.includes('://') ? proxy : `http://${proxy}`;
}
