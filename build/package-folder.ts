import { execFileSync } from 'node:child_process';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, DIR_TARGET, Platform } from 'electron-builder';
import { electronBinary } from '../electron/cli/actions/find-desktop';

// Packages the app as a plain folder, around the Electron that is already here. It downloads nothing.

const checkout = fileURLToPath(new URL('..', import.meta.url));
const binary = electronBinary(checkout, process.env);
if (!binary) throw new Error("Electron's binary is not installed. Run `npx install-electron` first.");

const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
await build({
  projectDir: checkout,
  targets: Platform.current().createTarget(DIR_TARGET),
  publish: 'never',
  config: {
    extends: 'build/electron-builder.json',
    electronDist: process.platform === 'darwin' ? binary.replace(/\/Electron\.app\/.*/, '') : dirname(binary),
    electronVersion: execFileSync(binary, ['-p', 'process.versions.electron'], { env, encoding: 'utf8' }).trim(),
  },
});
