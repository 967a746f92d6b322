import { HaftError } from '../../../../shared/errors';

/** How an editor reaches the server, and the other arguments, such as `-v`, which are for the real one. */
export type ServerForm = { options: string[] } & (
  | { kind: 'stdio' }
  | { kind: 'listen' | 'connect'; host: string; port: number }
);

const serverFlags = new Set(['--wait', '--server-listen', '--server-connect']);

export function serverForm(args: string[]): ServerForm | undefined {
  const index = args.findIndex((word) => serverFlags.has(word) || word === '--run');
  const [flag = '', address] = index < 0 ? [] : args.slice(index);
  if (!serverFlags.has(flag) || address === undefined) return undefined;
  const options = [...args.slice(0, index), ...args.slice(index + 2)];
  const kind = flag === '--server-connect' ? 'connect' : 'listen';
  if (address === 'stdio' && kind === 'listen') return { kind: 'stdio', options };
  const [, named = 'localhost', port] = /^(?:\[?(.+?)\]?:)?(\d{1,5})$/.exec(address) ?? [];
  if (!port || Number(port) > 65535)
    throw new HaftError('usage', `${flag} cannot use the address ${address}.`, 'Give a port, or HOST:PORT.');
  const host = named === 'localhost' ? '127.0.0.1' : named;
  if (kind === 'listen' && !/^(127(\.\d+){3}|::1)$/.test(host)) {
    const message = `Haft does not listen on ${host}: whoever reaches a compilation server can run commands as you.`;
    throw new HaftError('usage', message, `Use \`${flag} ${port}\`, and an SSH tunnel from other machines.`);
  }
  return { kind, host, port: Number(port), options };
}
