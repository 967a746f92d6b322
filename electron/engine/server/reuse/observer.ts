import { join, resolve } from 'node:path';
import { ownOption } from '../../project/arguments/target';
import type { Option } from '../../project/arguments/tokens';
import type { Host } from '../../system/host';
import type { Input } from '../../system/inputs';
import type { Log } from '../../system/job';
import { withForwardSlashes } from '../../system/paths';

/** A program that a macro ran, and as much of its result as the macro asked for. */
export interface ProgramRun {
  program: string;
  /** Absent for a command line that went to the shell. */
  args?: string[] | null;
  cwd: string;
  status?: number;
  stdout: Heard;
  stderr: Heard;
}

interface Heard {
  hex: string;
  isWhole?: boolean;
}

/** What the macros that ran for one module did. */
export interface MacroWork {
  inputs: Input[];
  written: string[];
  programs: Map<number, ProgramRun>;
  /** The modules that they defined. */
  defined: string[];
  /** Their calls whose effect the compiler does not keep, or whose result cannot be checked. */
  volatile: string[];
  hasCallback?: boolean;
  readsResources?: boolean;
}

/** Digests of static variables, by class. */
export type State = Record<string, string>;

/** All that `haxe/observer` reported of one compilation. */
export class Observations {
  /** By module. "" stands for initialization macros and callbacks, and "*" for work that every module may rest on. */
  readonly work = new Map<string, MacroWork>();
  /** The modules that were compiled, with their files, and those that came from the cache. Empty if typing failed. */
  readonly compiled: Record<string, string> = {};
  readonly reused: string[] = [];
  readonly states = { loaded: [] as State[], begin: [] as State[], end: [] as State[] };
  /** The calls that change how other modules are typed. */
  shape = '';
  /** A digest of the build's resources, if a macro has looked at them. */
  resources?: string;
  readonly classPaths: string[] = [];
  changesEnvironment = false;

  /** Takes the report out of a line of output. It gives nothing if that was the whole line. */
  take(line: string): string | undefined {
    const start = line.indexOf(marker);
    if (start < 0) return line;
    this.add(JSON.parse(line.slice(start + marker.length)));
    return line.slice(0, start) || undefined;
  }

  /** `cached` is the work of the macros that did not have to run again. */
  inputs(beganAt: number, cached: readonly MacroWork[] = []): BuildInputs {
    const works = [...this.work.values(), ...cached];
    const written = new Set(works.flatMap((work) => work.written));
    const inputs = works.flatMap((work) => work.inputs).filter(({ path }) => !written.has(path));
    return { inputs, classPaths: this.classPaths, beganAt };
  }

  private add([kind, owner, detail]: Report): void {
    if (kind === 'state') return void this.states[owner].push(detail);
    if (kind === 'compiled') return void Object.assign(this.compiled, detail);
    if (kind === 'reused') return void this.reused.push(...detail.split(' ').filter(Boolean));
    const work: MacroWork = this.work.get(owner) ?? {
      inputs: [],
      written: [],
      programs: new Map(),
      defined: [],
      volatile: [],
    };
    this.work.set(owner, work);
    if (kind === 'ran') return;
    if (kind === 'process') addProgram(work.programs, detail);
    else if (kind === 'volatile') work.volatile.push(detail);
    else if (kind === 'readsResources') work.readsResources = true;
    else if (kind === 'resources') this.resources = detail;
    else if (kind === 'callback') work.hasCallback = true;
    else if (kind === 'environment') this.changesEnvironment = true;
    else if (kind === 'shapes') this.shape += detail;
    else if (kind === 'defines') work.defined.push(detail);
    else if (kind === 'classPath') this.classPaths.push(resolve(detail));
    else {
      if (kind === 'write') work.written.push(resolve(detail));
      work.inputs.push({ path: resolve(detail), aspect: aspects[kind] });
    }
  }
}

/** What a build turned out to use, beyond what its arguments say. */
export interface BuildInputs {
  /** Without what it wrote itself. */
  inputs: Input[];
  /** Those that macros added. */
  classPaths: string[];
  beganAt: number;
}

const marker = '\x03haft ';
const aspects = { read: 'contents', write: 'contents', list: 'names', exists: 'kind' } as const;

type ProgramReport = { number: number } & (Partial<ProgramRun> | { stream: 'stdout' | 'stderr'; hex: string });

type Report =
  | ['state', keyof Observations['states'], State]
  | ['compiled', string, Record<string, string>]
  | ['reused', string, string]
  | ['ran', string, null]
  | ['readsResources', string, null]
  | ['resources', string, string]
  | ['process', string, ProgramReport]
  | [
      keyof typeof aspects | 'volatile' | 'callback' | 'environment' | 'shapes' | 'defines' | 'classPath',
      string,
      string,
    ];

function addProgram(programs: MacroWork['programs'], { number, ...report }: ProgramReport): void {
  const run = programs.get(number) ?? { program: '', cwd: '', stdout: { hex: '' }, stderr: { hex: '' } };
  if ('stream' in report) run[report.stream] = { hex: run[report.stream].hex + report.hex, isWhole: report.hex === '' };
  programs.set(number, 'stream' in report ? run : { ...run, ...report });
}

export const observerFolder = ({ distFolder }: Pick<Host, 'distFolder'>): string => join(distFolder, 'haxe', 'server');

export const macroCall = (name: string, ...args: unknown[]): Option =>
  ownOption('--macro', `${name}(${JSON.stringify(args).slice(1, -1).replaceAll('%', '\\u0025')})`);

/** These go before a compilation's own options. */
export function observerOptions(host: Pick<Host, 'distFolder'>): Option[] {
  const folder = withForwardSlashes(observerFolder(host));
  return [
    ownOption('-cp', `${folder}/observer`),
    macroCall('haft.Overlay.add', `${folder}/overlay`),
    macroCall('haft.Observer.start', folder),
  ];
}

/** Takes the observer's reports out of a compiler's own output, and holds back errors from the first that names it. */
export function observingLog(host: Pick<Host, 'distFolder'>, passOn: Log, onInputs: (inputs: BuildInputs) => void) {
  const observations = new Observations();
  const beganAt = Date.now();
  const folder = withForwardSlashes(observerFolder(host));
  const errors = { mentionObserver: false };
  const log: Log = (kind, text) => {
    const lines = [text].flat();
    errors.mentionObserver ||= kind === 'err' && lines.some((line) => line.includes(folder) && !/warning/i.test(line));
    const own = kind === 'out' ? lines.flatMap((line) => observations.take(line) ?? []) : lines;
    if (own.length > 0 && !errors.mentionObserver) passOn(kind, own);
    // The build may go on for as long as its program does.
    if (own.length < lines.length) onInputs(observations.inputs(beganAt));
  };
  return { log, errors };
}
