/** What stands before the @ of an address is a secret unless it is a plain user's name. No token is this short. */
export const isSecretLogin = (login: string): boolean => login.includes(':') || login.length >= 20;

const secretName =
  /token|secret|passw|credential|signature|(api|access|auth|private|license|app|deploy)[-_]?key|(^|[-_.])(sig|auth|authorization|pass|pwd|jwt|pat|session(id)?)$/i;

/** `key` and `code` also name files and versions, so only a long value that is no path counts as a secret. */
export const isSecretParameter = (name: string, value: string): boolean =>
  value !== '' && (secretName.test(name) || (/(^|[-_.])(key|code)$/i.test(name) && /^[\w%=+-]{16,}$/.test(value)));

/** Parts an address from the parameters of its query that are secrets. */
export function splitSecrets(address: string): { address: string; secrets: string[] } {
  const [, start, query = '', fragment] = /^([^?#]*)\?([^#]*)(.*)$/s.exec(address) ?? [];
  const pairs = query.split('&');
  const secrets = pairs.filter((pair) => isSecretParameter(pair.replace(/=.*/s, ''), pair.replace(/^[^=]*=?/, '')));
  if (secrets.length === 0) return { address, secrets };
  const rest = pairs.filter((pair) => pair && !secrets.includes(pair)).join('&');
  return { address: `${start}${rest && '?'}${rest}${fragment}`, secrets };
}

/** Hides the credentials that an address or a pin may carry, for anything that is shown or logged. */
export function maskSecrets(text: string): string {
  const found: string[] = [];
  const hide = (secret: string) => {
    found.push(secret);
    return '***';
  };
  const masked = text
    .replace(/(:\/\/)([^\s/"']+)(?=@)/g, (whole, start, login) => (isSecretLogin(login) ? start + hide(login) : whole))
    // A pin holds the address of another registry percent-encoded.
    .replace(/(%3A%2F%2F)((?:(?!%2F)[^\s/"'&#])+)(?=%40)/gi, (whole, start, login) =>
      isSecretLogin(unescape(login)) ? start + hide(login) : whole,
    )
    .replace(/([?&][\w.-]+=)([^\s&#"']+)/g, (whole, start, value) =>
      isSecretParameter(start.slice(1, -1), value) ? start + hide(value) : whole,
    )
    .replace(/\b((?:private_token|access_token|token)=)[^\s&#"']+/gi, '$1***')
    .replace(/(--(?:gh-credentials|gl-private-token) +)\S+/g, '$1***');
  // lix repeats an archive's address in the name of its folder.
  const repeated = found.flatMap((secret) => secret.split(':').at(-1) ?? []).filter(({ length }) => length >= 8);
  return repeated.reduce((rest, secret) => rest.replaceAll(secret, '***'), masked);
}

export const holdsSecret = (text: string): boolean => maskSecrets(text) !== text;
