import type { Source } from '../../../shared/pins/source';
import { isSecretLogin, splitSecrets } from '../../../shared/secrets';
import type { Context } from '../storage/context';

/** With `keepsQuery`, secret parameters are lent as they are written, since only their server knows what they mean. */
function stripAddress(address: string, lend: (host: string, token: string) => void, keepsQuery = false): string {
  const [, scheme, login = '', host = '', path = ''] =
    /^([a-z+]+:\/\/)(?:([^/]*)@)?([^/?#]+)(.*)$/is.exec(address) ?? [];
  if (!scheme) return address;
  const { address: rest, secrets } = splitSecrets(path);
  const [first] = secrets;
  if (first) lend(host, keepsQuery ? `?${secrets.join('&')}` : unescape(first.replace(/^[^=]*=/, '')));
  const isWeb = /^http/i.test(scheme);
  if (isWeb && isSecretLogin(login)) lend(host, unescape(login));
  // ssh needs its user's name, and takes no password from an address.
  const user = isWeb ? (isSecretLogin(login) ? '' : login) : login.replace(/:.*/s, '');
  return `${scheme}${user && `${user}@`}${host}${rest}`;
}

/** Moves the credentials out of a source and lends them to its host, so that they can never reach a pin. */
export function withoutCredentials<Kind extends Source>(
  { tokens }: { tokens: Pick<Context['tokens'], 'lend'> },
  source: Kind,
): Kind {
  const lend = (host: string, token: string | undefined) => token && tokens.lend(host, token, "the library's address");
  switch (source.kind) {
    case 'github':
      lend('github.com', source.credentials);
      return { ...source, credentials: undefined };
    case 'gitlab':
      lend(source.host, source.token);
      return { ...source, token: undefined };
    case 'haxelib':
      return { ...source, registry: source.registry && stripAddress(source.registry, lend) };
    default:
      return { ...source, url: stripAddress(source.url, lend, source.kind === 'url') };
  }
}
