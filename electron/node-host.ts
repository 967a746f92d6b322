import { homedir } from 'node:os';
import type { Host } from './engine/system/host';
import { nodeTransport } from './engine/system/http/node-transport';

/** This process, described for the engine. `distFolder` is where the bundles are. */
export function nodeHost(distFolder: string): Host {
  return {
    env: process.env,
    home: homedir(),
    platform: process.platform,
    arch: process.arch,
    transport: nodeTransport(process.env),
    distFolder,
    runtime: { executable: process.execPath, isElectron: process.versions.electron !== undefined },
  };
}
