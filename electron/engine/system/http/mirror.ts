export const isLoopback = (url: URL): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);

export const mirrorPrefix = (mirror: string): string => `${mirror.replace(/(?<!\/)\/+$/, '')}/`;

/** `https://HOST/PATH` becomes `MIRROR/HOST/PATH`. Loopback addresses and the mirror's own pass unchanged. */
export function throughMirror(url: URL, mirror: string | undefined): string {
  if (!mirror || isLoopback(url) || url.href.startsWith(mirrorPrefix(mirror))) return url.href;
  return `${mirrorPrefix(mirror)}${url.host}${url.pathname}${url.search}`;
}

/**
 * Where a redirect leads, as an address outside the mirror. A static server redirects within its own tree
 * (`/HOST/PATH/`), while a caching proxy passes on what the origin said (`/PATH/`).
 */
export function redirectTarget(location: string, from: URL, mirror: string | undefined): URL {
  const asked = throughMirror(from, mirror);
  if (mirror && asked !== from.href) {
    const { href } = new URL(location, asked);
    const inside = href.startsWith(mirrorPrefix(mirror)) ? href.slice(mirrorPrefix(mirror).length) : '';
    if (inside.startsWith(`${from.host}/`) || /^[\w-]+(\.[\w-]+)+\//.test(inside)) {
      return new URL(`${from.protocol}//${inside}`);
    }
  }
  return new URL(location, from);
}
