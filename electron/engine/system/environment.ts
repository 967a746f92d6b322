import { HaftError } from '../../../shared/errors';
import { maskSecrets } from '../../../shared/secrets';

export type Environment = Readonly<Record<string, string | undefined>>;

/** Set for the scripts that run after a bundle is restored, so that no Haft among them makes a request. */
export const offlineVariable = 'HAFT_FROM_BUNDLE';

export function refuseIfOffline(env: Environment, address: string): void {
  if (!env[offlineVariable]) return;
  const message = `${maskSecrets(address)} is not in the bundle ${env[offlineVariable]}, and a restore makes no request.`;
  throw new HaftError('not-in-bundle', message, 'Run `haft download` once the network is there.');
}
