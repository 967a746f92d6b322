import * as zod from 'zod/mini';
import type { Failure } from '../errors';
import type { HashLinkStatus } from '../hashlink';
import { defineCall, project } from './call';

export interface HaxeChoice {
  /** What to pass to `haxe.use`. */
  version: string;
  label: string;
  group: 'alias' | 'release' | 'preview' | 'nightly' | 'local';
  detail?: string;
  installed: boolean;
  /** Why this system cannot have it. */
  unavailable?: string;
}

export interface HaxeCatalog {
  choices: HaxeChoice[];
  /** Set when a list could not be fetched, so the choices may be incomplete. */
  problem?: Failure;
}

export const toolchainCalls = {
  'haxe.catalog': defineCall({ refresh: zod.boolean() }).returns<HaxeCatalog>(),
  'haxe.use': defineCall({ project, version: zod.string() }).returns<string>(),
  'hashlink.status': defineCall({ project }).returns<HashLinkStatus>(),
  /** `choice` is a release or a folder. Without one, Haft looks by itself. */
  'hashlink.use': defineCall({ project, choice: zod.optional(zod.string()) }).returns<void>(),
};
