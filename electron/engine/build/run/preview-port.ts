import { errorCode } from '../../../../shared/errors';
import type { Owner } from '../../storage/records';
import { defineRecord } from '../../storage/records';
import { digestOf } from '../../system/digest';
import type { Log } from '../../system/job';
import type { PrivatePort } from '../../system/private-port';

const ports = defineRecord<'project', Record<string, number>>({
  name: 'previews',
  of: 'project',
  format: 1,
  isExpendable: true,
});

// Below the ports that the system hands out by itself.
const [firstPort, portCount] = [20_000, 10_000];

/** Listens where this project's preview did before, since a browser keeps saved games by address. */
export async function listenAsBefore(
  project: Owner,
  listen: (port: number) => Promise<PrivatePort>,
  log: Log,
): Promise<PrivatePort> {
  const usual = ports.read(project)?.port;
  const first = usual ?? firstPort + (Number.parseInt(digestOf(project.folder, 6), 16) % portCount);
  for (let port = first; ; port++) {
    try {
      const listening = await listen(port < first + 20 ? port : 0);
      if (usual === undefined) ports.write(project, { port: listening.port });
      else if (port !== usual)
        log('step', `Port ${usual} is taken, so this preview has an address, and saved games, of its own`);
      return listening;
    } catch (error) {
      if (errorCode(error) !== 'port-taken' || port >= first + 20) throw error;
    }
  }
}
