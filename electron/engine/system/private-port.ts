import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { errorCode, HaftError } from '../../../shared/errors';
import type { Host } from './host';
import { captureProcess } from './process';
import { launcherOf } from './spawn';

type Machine = Pick<Host, 'platform' | 'env' | 'distFolder'>;

export interface PrivatePort {
  port: number;
  /** Takes no further connection. */
  stopListening(): void;
  /** Ends the open connections too. */
  close(): void;
}

/** Whether Linux's table of sockets shows this user, or root, holding the client's end of a connection. */
export function isListedForUser(table: string, user: number, clientPort: number, serverPort: number): boolean {
  const portOf = (address = '') => Number.parseInt(address.slice(-4), 16);
  const isLoopback = (address = '') => /(7F|^0{24}01000000):/.test(address);
  return table.split('\n').some((row) => {
    const [, local, remote, , , , , owner, , inode] = row.trim().split(/\s+/);
    const isClient = portOf(local) === clientPort && portOf(remote) === serverPort && isLoopback(remote);
    // A socket that its owner has closed is listed as root's, with no inode.
    return isClient && inode !== '0' && [user, 0].includes(Number(owner));
  });
}

/** A loopback port is open to every user of the machine, so the system is asked who is at the other end. */
async function isOwnClient(host: Machine, { remotePort = 0, localPort = 0 }: Socket): Promise<boolean> {
  const user = process.getuid?.() ?? -1;
  if (host.platform === 'linux') {
    // The kernel writes its table piece by piece, and can skip a row while other sockets come and go.
    const tables = ['tcp', 'tcp6', 'tcp', 'tcp6', 'tcp'].map((name) => `/proc/net/${name}`).filter(existsSync);
    return tables.some((table) => isListedForUser(readFileSync(table, 'latin1'), user, remotePort, localPort));
  }
  const place = { cwd: host.distFolder, env: host.env };
  if (host.platform === 'win32') {
    const env = { ...host.env, HAFT_CLIENT: `${remotePort} ${localPort}` };
    return (await captureProcess(host, { ...place, env, program: launcherOf(host), args: [] })).status === 0;
  }
  const args = ['-nP', '-Fn', '-a', '-u', String(user), `-iTCP:${remotePort}`];
  const { stdout } = await captureProcess(host, { ...place, program: '/usr/sbin/lsof', args });
  return new RegExp(`:${remotePort}->(127(\\.\\d+){3}|\\[::1\\]):${localPort}$`, 'm').test(stdout.toString());
}

/** Listens on a loopback port for the user who runs Haft, and hangs up on anyone else. Port 0 is any free one. */
export async function listenPrivately(
  host: Machine,
  { port = 0, address = '127.0.0.1', allowHalfOpen = false },
  onClient: (socket: Socket) => void,
): Promise<PrivatePort> {
  const sockets = new Set<Socket>();
  const listener = createServer({ pauseOnConnect: true, noDelay: true, allowHalfOpen }, async (socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket)).on('error', () => socket.destroy());
    if (!(await isOwnClient(host, socket).catch(() => false)) || socket.destroyed) return void socket.destroy();
    onClient(socket);
    socket.resume();
  });
  await once(listener.listen(port, address), 'listening').catch((error) => {
    const message = `Could not listen on ${address}:${port} (${errorCode(error)}).`;
    throw new HaftError('port-taken', message, 'End the program that has this port, or choose another.');
  });
  return {
    port: (listener.address() as AddressInfo).port,
    stopListening: () => void listener.close(),
    close() {
      listener.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
