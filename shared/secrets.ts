/** Hides the credentials that an address or a pin may carry, for anything that is shown or logged. */
export function maskSecrets(text: string): string {
  return text
    .replace(/\b((?:https?|gh|github|gitlab|haxelib):\/\/)[^\s/@"']+@/gi, '$1***@')
    .replace(/\b((?:private_token|access_token|token)=)[^\s&#"']+/gi, '$1***')
    .replace(/(--(?:gh-credentials|gl-private-token) +)\S+/g, '$1***');
}

export const holdsSecret = (text: string): boolean => maskSecrets(text) !== text;
