import { execFileSync, spawnSync } from 'node:child_process';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { electronBinary } from '../electron/cli/find-desktop';
import { findProgram } from '../electron/engine/system/find-program';
import { listWords } from '../shared/format';
import config from './electron-builder.json';

// `npm run package [FORMAT...] [-- OPTION...]`. Each format is built alone, so that one that fails stops no other.

const checkout = fileURLToPath(new URL('..', import.meta.url));
const system = ({ win32: 'win', darwin: 'mac' } as const)[process.platform as string] ?? 'linux';

/** As electron-builder takes them: `deb`, or `dmg:arm64`. */
const allFormats = config[system].target.flatMap((entry) =>
  typeof entry === 'string' ? entry : entry.arch.map((arch) => `${entry.target}:${arch}`),
);

/** Packs the Electron that is already here, where that is one for this format, instead of downloading it again. */
function localElectron(format: string): string[] {
  const binary = electronBinary(checkout, process.env);
  if (!binary || (format.split(':')[1] ?? process.arch) !== process.arch) return [];
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  const version = execFileSync(binary, ['-p', 'process.versions.electron'], { env, encoding: 'utf8' }).trim();
  const folder = system === 'mac' ? binary.replace(/\/Electron\.app\/.*/, '') : dirname(binary);
  return [`--config.electronDist=${folder}`, `--config.electronVersion=${version}`];
}

function build(format: string, options: string[]): boolean {
  const builder = join(checkout, 'node_modules', 'electron-builder', 'cli.js');
  const args = [`--${system}`, format, '--config', 'build/electron-builder.json', '--publish', 'never'];
  const fpm = findProgram(process, 'dpkg-deb') && join(checkout, 'build', 'fpm-by-dpkg-deb.sh');
  const env = { CUSTOM_FPM_PATH: fpm, NO_UPDATE_NOTIFIER: '1', ...process.env };
  const all = [builder, ...args, ...localElectron(format), ...options];
  return spawnSync(process.execPath, all, { cwd: checkout, env, stdio: 'inherit' }).status === 0;
}

const words = process.argv.slice(2);
const firstOption = words.findIndex((word) => word.startsWith('-'));
const options = firstOption < 0 ? [] : words.splice(firstOption);
const formats = words.length > 0 ? words : allFormats;
const failed = formats.filter((format) => !build(format, options));
const built = formats.filter((format) => !failed.includes(format));
if (built.length > 0) console.log(`Built ${listWords(built)} into release/.`);
if (failed.length > 0) console.error(`Could not build ${listWords(failed)}. electron-builder's reason is above.`);
process.exitCode = built.length === 0 || (words.length > 0 && failed.length > 0) ? 1 : 0;
