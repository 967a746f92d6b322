import { closeSync, openSync, readSync } from 'node:fs';

const elfMachines: Record<number, string> = {
  3: 'linux32',
  62: 'linux64',
  40: 'linux-arm',
  183: 'linux-arm64',
  243: 'linux-riscv',
};

function readHeader(file: string): Buffer {
  const header = Buffer.alloc(4096);
  try {
    const descriptor = openSync(file, 'r');
    try {
      readSync(descriptor, header);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    // An unreadable file has no known platform.
  }
  return header;
}

/** lix's word for what a program was built for, from its ELF, PE or Mach-O header. A script has none. */
export function binaryPlatform(file: string): string | undefined {
  const header = readHeader(file);
  const magic = header.readUInt32BE(0);
  if (magic === 0x7f454c46) return elfMachines[header.readUInt16LE(18)];
  if (magic === 0xcafebabe) return 'mac-universal';
  if (magic === 0xcffaedfe) return header.readUInt32LE(4) === 0x0100000c ? 'mac-arm' : 'mac64';
  if (magic >>> 16 !== 0x4d5a) return undefined;
  const machine = header.readUInt32LE(0x3c) + 4;
  return machine < header.length - 2 && header.readUInt16LE(machine) === 0x14c ? 'win32' : 'win64';
}
