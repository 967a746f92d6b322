/** FNV-1a, for naming files. It spares the shims the loading of node:crypto, which would cost more than their own work. */
export function hashOf(text: string | Buffer): string {
  let hash = 0xcbf29ce484222325n;
  for (const byte of typeof text === 'string' ? Buffer.from(text) : text)
    hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
  return hash.toString(16);
}
