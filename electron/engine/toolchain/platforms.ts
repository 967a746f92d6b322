import { haxeVersionKind } from '../../../shared/haxe-version';
import { compareVersions } from '../../../shared/versions';
import type { Host } from '../system/host';

type System = Pick<Host, 'platform' | 'arch'>;

/** Goes by the three numbers alone, which also spares the shims from loading a semver parser. */
function isBefore(version: string, other: string): boolean {
  const rank = (text: string) => {
    const [, major = 0, minor = 0, patch = 0] = /^v?(\d+)\.(\d+)\.(\d+)/.exec(text)?.map(Number) ?? [];
    return major * 1e6 + minor * 1e3 + patch;
  };
  return rank(version) < rank(other);
}

export function describeSystem({ platform, arch }: System): string {
  const name = { linux: 'Linux', darwin: 'macOS', win32: 'Windows' }[platform as string] ?? platform;
  return `${name} on ${arch}`;
}

/** The ending of the official archive of a release for this system, if one is published. */
export function releaseSuffix({ platform, arch }: System, version: string): string | undefined {
  if (platform === 'darwin') return 'osx.tar.gz';
  // Haxe 3's haxelib is 32-bit. Windows on ARM runs x64 programs.
  if (platform === 'win32') return isBefore(version, '4.0.0') || arch === 'ia32' ? 'win.zip' : 'win64.zip';
  if (platform !== 'linux') return undefined;
  if (arch === 'x64') return isBefore(version, '3.0.0') ? 'linux.tar.gz' : 'linux64.tar.gz';
  const mayHaveArm =
    compareVersions(version, '5.0.0-preview.1') > 0 ||
    (version.startsWith('4.') && compareVersions(version, '4.3.7') > 0);
  return arch === 'arm64' && mayHaveArm ? 'linux-arm64.tar.gz' : undefined;
}

export function nightlyFolder({ platform, arch }: System): string | undefined {
  if (platform === 'darwin') return 'mac';
  if (platform === 'win32') return 'windows64';
  return platform === 'linux' ? { x64: 'linux64', arm64: 'linux-arm64' }[arch] : undefined;
}

export function unavailableReason(system: System, version: string): string | undefined {
  if (haxeVersionKind(version) !== 'release' || releaseSuffix(system, version)) return undefined;
  return `No build for ${describeSystem(system)}`;
}

/** lix's word for the system itself, used where the compiler's own header cannot tell. */
export function systemPlatformWord({ platform, arch }: System): string {
  if (platform === 'win32') return arch === 'ia32' ? 'win32' : 'win64';
  if (platform === 'darwin') return arch === 'arm64' ? 'mac-arm' : 'mac64';
  return arch === 'arm64' ? 'linux-arm64' : 'linux64';
}

export interface NekoBuild {
  version: string;
  /** lix's word for the platform of the compiler that it serves. */
  platformWord: string;
  /** Absent where no Neko is published. */
  suffix?: string;
}

/** The Neko that a compiler's own installer bundles, or the nearest one that exists for its architecture. */
export function nekoBuildFor(haxeVersion: string, platformWord: string): NekoBuild {
  const isRelease = haxeVersionKind(haxeVersion) === 'release';
  const isOld = isRelease && isBefore(haxeVersion, '4.3.5');
  const newest = isRelease && !isBefore(haxeVersion, '4.3.7') ? '2.4.1' : '2.4.0';
  const builds: Record<string, [version: string, suffix: string]> = {
    linux64: [isOld ? '2.3.0' : newest, 'linux64.tar.gz'],
    win64: [isOld ? '2.3.0' : newest, 'win64.zip'],
    win32: [isOld ? '2.3.0' : '2.4.0', 'win.zip'],
    mac64: isOld ? ['2.3.0', 'osx64.tar.gz'] : ['2.4.0', 'osx-universal.tar.gz'],
    'mac-arm': ['2.4.0', 'osx-universal.tar.gz'],
    'mac-universal': ['2.4.0', 'osx-universal.tar.gz'],
    'linux-arm64': ['2.4.0', 'linux-arm64.tar.gz'],
  };
  const [version = '2.4.0', suffix] = builds[platformWord] ?? [];
  return { version, platformWord, suffix };
}

/** The platform that a compiler will turn out to have, before it is downloaded. */
export function expectedPlatformWord(system: System, version: string): string {
  const isRelease = haxeVersionKind(version) === 'release';
  if (system.platform === 'darwin') return isRelease && isBefore(version, '4.3.5') ? 'mac64' : 'mac-universal';
  if (system.platform === 'win32' && isRelease && isBefore(version, '4.0.0')) return 'win32';
  return systemPlatformWord(system);
}
