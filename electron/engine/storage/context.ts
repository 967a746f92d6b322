import type { Hook } from '../../../shared/contract/tasks';
import { EventBus } from '../system/events';
import type { Host } from '../system/host';
import { HttpClient, type HttpPolicy } from '../system/http/client';
import { Tasks } from '../system/tasks';
import { recoverTransactions } from '../system/transaction';
import { type Layout, layoutOf } from './layout';
import { migrateStorage } from './migrate';
import { SettingsStore } from './settings';
import { Tokens } from './tokens';
import { appendToVerboseLog, verboseLogFile } from './verbose-log';

/** What all of the engine's work shares. */
export interface Context {
  host: Host;
  layout: Layout;
  events: EventBus;
  settings: SettingsStore;
  tokens: Tokens;
  tasks: Tasks;
  http: HttpClient;
  mirror(): string | undefined;
  /** Asks whether shell hooks may run: the window shows a dialog, and a terminal a question. */
  allowHooks(hooks: Hook[], signal: AbortSignal): Promise<boolean>;
  /** Writes to the verbose log, if that is on. */
  trace(message: string): void;
}

export interface ContextOptions extends Pick<Context, 'allowHooks'> {
  timing?: Pick<HttpPolicy, 'stallMilliseconds' | 'backoffMilliseconds'>;
}

const usualTiming = { stallMilliseconds: 30_000, backoffMilliseconds: [200, 800, 2400] };

export function createContext(host: Host, { allowHooks, timing = usualTiming }: ContextOptions): Context {
  const layout = layoutOf(host);
  const events = new EventBus();
  const settings = new SettingsStore(layout, events);
  const tokens = new Tokens(host, layout, events);
  migrateStorage(layout);
  recoverTransactions(layout.journals);
  const mirror = () => host.env.HAFT_MIRROR || settings.read().mirror || undefined;
  const trace = (message: string) => {
    if (settings.read().verboseLog) appendToVerboseLog(verboseLogFile(layout), message);
  };
  const http = new HttpClient({
    ...timing,
    transport: host.transport,
    mirror,
    trace,
    env: host.env,
    sendsTokensToMirror: () => settings.read().sendTokensToMirror,
    credentials: (url) => tokens.credentials(url),
    warn: (warning) => tokens.warn(warning),
  });
  return { host, layout, events, settings, tokens, tasks: new Tasks(events), http, mirror, allowHooks, trace };
}
