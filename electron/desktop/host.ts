import { app, safeStorage } from 'electron';
import type { Environment } from '../engine/system/environment';
import type { Host } from '../engine/system/host';
import { nodeHost } from '../node-host';
import { shareProxyWithGit } from './git-proxy';
import { desktopTransport } from './net-transport';

/** Without a keyring, Chromium on Linux encrypts with a key that everyone knows. */
const hasSecretStorage = () =>
  safeStorage.isEncryptionAvailable() &&
  (process.platform !== 'linux' || safeStorage.getSelectedStorageBackend?.() !== 'basic_text');

export function desktopHost(bundleFolder: string, given: Environment): Host {
  const env = { ...given };
  // Other programs cannot read inside an asar, so the packaged app keeps its bundles beside it.
  const base = { ...nodeHost(bundleFolder.replace(/\bapp\.asar(?=[\\/])/, 'app.asar.unpacked')), env };

  let envReady: Promise<void> | undefined;
  return {
    ...base,
    arch: app.runningUnderARM64Translation ? 'arm64' : process.arch,
    // Node has read its extra certificates before the shell could name any.
    transport: desktopTransport({ ...env, NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS }),
    // The proxy can wait until after the launch.
    get envReady() {
      envReady ??= shareProxyWithGit(env);
      return envReady;
    },
    // Asking may raise the keychain's prompt, so it waits until a token is needed.
    get vault() {
      if (!hasSecretStorage()) return undefined;
      return {
        seal: (secret: string) => safeStorage.encryptString(secret).toString('base64'),
        unseal: (sealed: string) => safeStorage.decryptString(Buffer.from(sealed, 'base64')),
      };
    },
  };
}
