import type { Source } from '../../../../shared/pins/source';
import { isSecretLogin } from '../../../../shared/secrets';
import type { Context } from '../../project/context';
import { tokenInQuery, withoutTokenInQuery } from '../../system/http/authorization';

function stripAddress(address: string, lend: (host: string, token: string) => void): string {
  const [, scheme, userinfo, host = '', rest = ''] = /^(https?:\/\/)(?:([^/]*)@)?([^/?#]+)(.*)$/is.exec(address) ?? [];
  if (!scheme || (userinfo && !isSecretLogin(userinfo))) return address;
  const token = userinfo ?? tokenInQuery(rest);
  if (token) lend(host, unescape(token));
  return scheme + host + withoutTokenInQuery(rest);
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
      return { ...source, url: stripAddress(source.url, lend) };
  }
}
