import type * as zod from 'zod/mini';
import type { Outcome } from '../errors';
import { type BuildEvents, buildCalls } from './builds';
import { cacheCalls } from './cache';
import type { CallSpec } from './call';
import { type CodeEvents, codeCalls } from './code';
import { browserCalls, desktopCalls, type FaceEvents } from './face';
import { type GraphEvents, graphCalls } from './graph';
import { type HealthEvents, healthCalls } from './health';
import { homeCalls } from './home';
import { insideCalls } from './inside';
import { libraryCalls } from './libraries';
import { lockCalls } from './lock';
import { type PluginEvents, pluginCalls } from './plugins';
import { type ProjectEvents, projectCalls } from './projects';
import { type ReleaseEvents, releaseCalls } from './release';
import { type ServerEvents, serverCalls } from './server';
import { type SettingsEvents, settingsCalls } from './settings';
import { type TaskEvents, taskCalls } from './tasks';
import { type TerminalEvents, terminalCalls } from './terminal';
import { toolchainCalls } from './toolchain';

export const engineCalls = {
  ...settingsCalls,
  ...taskCalls,
  ...projectCalls,
  ...homeCalls,
  ...toolchainCalls,
  ...buildCalls,
  ...graphCalls,
  ...cacheCalls,
  ...libraryCalls,
  ...lockCalls,
  ...pluginCalls,
  ...healthCalls,
  ...terminalCalls,
  ...codeCalls,
  ...serverCalls,
  ...insideCalls,
  ...releaseCalls,
};

export const calls = { ...engineCalls, ...desktopCalls, ...browserCalls };

export type Events = SettingsEvents &
  TaskEvents &
  ProjectEvents &
  BuildEvents &
  ServerEvents &
  CodeEvents &
  TerminalEvents &
  HealthEvents &
  PluginEvents &
  GraphEvents &
  ReleaseEvents &
  FaceEvents;

type Calls = typeof calls;
export type CallName = keyof Calls;
export type Input<Name extends CallName> = zod.input<Calls[Name]['input']>;
export type Output<Name extends CallName> = Calls[Name] extends CallSpec<zod.ZodMiniType, infer Value> ? Value : never;

export type EventName = keyof Events;
export type AnyEvent = { [Name in EventName]: { name: Name; data: Events[Name] } }[EventName];

/** What carries calls and events between the window and the engine: IPC, or HTTP on loopback. */
export interface Transport {
  call(name: string, input: unknown): Promise<Outcome<unknown>>;
  /** Gives each batch of `AnyEvent` as JSON, which crosses Electron's bridge many times faster than objects do. */
  listen(listener: (batch: string) => void): void;
  /** Only the desktop can tell where a dropped folder is. */
  pathOf?(file: unknown): string;
}
