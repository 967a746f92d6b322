/** What stands before the @ of an address is a secret unless it is a plain user's name. No token is this short. */
export const isSecretLogin = (login: string): boolean => login.includes(':') || login.length >= 20;

/** Hides the credentials that an address or a pin may carry, for anything that is shown or logged. */
export function maskSecrets(text: string): string {
  return text
    .replace(/\b((?:https?|gh|github|gitlab|haxelib):\/\/)([^\s/@"']+)@/gi, (whole, scheme, login) =>
      isSecretLogin(login) ? `${scheme}***@` : whole,
    )
    .replace(/\b((?:private_token|access_token|token)=)[^\s&#"']+/gi, '$1***')
    .replace(/(--(?:gh-credentials|gl-private-token) +)\S+/g, '$1***');
}

export const holdsSecret = (text: string): boolean => maskSecrets(text) !== text;
