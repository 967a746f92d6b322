import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { unpack } from '../../electron/engine/system/archive/unpack';
import { expectedPlatformWord, nekoBuildFor, releaseSuffix } from '../../electron/engine/toolchain/platforms';

export const haxeVersions = ['4.1.5', '4.2.5', '4.3.6'] as const;

export const testCache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
/** Archives of real compilers, for the mirror to serve. */
export const archivesFolder = join(testCache, 'haxe-real-toolchains');
/** The same, unpacked once, for tests that are not about downloading. */
export const unpackedFolder = join(testCache, 'haxe-real-toolchains-unpacked');

export const isDebian =
  process.platform === 'linux' && process.arch === 'x64' && existsSync('/etc/apt/sources.list.d/debian.sources');

export function archiveOf(prefix: string): string | undefined {
  const name = existsSync(archivesFolder)
    ? readdirSync(archivesFolder).find((file) => file.startsWith(prefix))
    : undefined;
  return name && join(archivesFolder, name);
}

async function downloadOfficial(url: string): Promise<void> {
  const file = join(archivesFolder, url.slice(url.lastIndexOf('/') + 1));
  if (existsSync(file)) return;
  console.log(`Downloading ${url}`);
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url} answered ${response.status}. The tests need it.`);
  writeFileSync(join(archivesFolder, '.partial'), Buffer.from(await response.arrayBuffer()));
  renameSync(join(archivesFolder, '.partial'), file);
}

async function obtainArchives(): Promise<void> {
  if (isDebian) {
    execFileSync('bash', [fileURLToPath(new URL('debian-toolchains.sh', import.meta.url)), archivesFolder], {
      stdio: ['ignore', 'ignore', 'inherit'],
    });
    return;
  }
  mkdirSync(archivesFolder, { recursive: true });
  for (const version of haxeVersions) {
    const suffix = releaseSuffix(process, version);
    if (!suffix) throw new Error(`Haxe ${version} is not published for this system, and the tests need it.`);
    await downloadOfficial(
      `https://github.com/HaxeFoundation/haxe/releases/download/${version}/haxe-${version}-${suffix}`,
    );
  }
  const { version, suffix } = nekoBuildFor('4.3.6', expectedPlatformWord(process, '4.3.6'));
  await downloadOfficial(
    `https://github.com/HaxeFoundation/neko/releases/download/v${version.replaceAll('.', '-')}/neko-${version}-${suffix}`,
  );
}

/** Gets real compilers: Debian's packages on Debian, the official downloads elsewhere. */
export async function obtainToolchains(): Promise<void> {
  await obtainArchives();
  await unpackOnce();
  // lix cannot tell the platform of a compiler that is started by a script.
  for (const version of haxeVersions)
    writeFileSync(join(unpackedFolder, `haxe-${version}`, 'platform.txt'), expectedPlatformWord(process, version));
}

async function unpackOnce(): Promise<void> {
  mkdirSync(unpackedFolder, { recursive: true });
  for (const name of [...haxeVersions.map((version) => `haxe-${version}`), 'neko']) {
    if (existsSync(join(unpackedFolder, name))) continue;
    const archive = archiveOf(`${name}-`) ?? name;
    const options = { address: archive, platform: process.platform, signal: new AbortController().signal };
    renameSync(
      await unpack(archive, mkdtempSync(join(unpackedFolder, '.staging-')), options),
      join(unpackedFolder, name),
    );
  }
}
