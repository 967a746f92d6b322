import type { Environment } from '../../system/environment';
import type { Host } from '../../system/host';
import { fingerprintOf, hasChangedSince, keyOf } from '../../system/inputs';
import { captureProcess } from '../../system/process';
import type { MacroWork, ProgramRun } from './observer';

/** What one module's macros rested on, kept so that Haft can tell whether they would give the same again. */
export class Evidence {
  private readonly fingerprints: (string | undefined)[];

  constructor(
    readonly work: MacroWork,
    /** A module that stays cached still rests on what was read for it before. */
    earlier: MacroWork | undefined,
    buildBeganAt: number,
    written: ReadonlySet<string>,
  ) {
    const all = [...(earlier?.inputs ?? []), ...work.inputs];
    work.inputs = [...new Map(all.map((input) => [keyOf(input), input])).values()];
    work.volatile = [...new Set([...(earlier?.volatile ?? []), ...work.volatile])];
    // Negative numbers, since each compilation counts its programs from zero.
    for (const run of earlier?.programs.values() ?? []) work.programs.set(-1 - work.programs.size, run);
    work.defined.push(...(earlier?.defined.filter((name) => !work.defined.includes(name)) ?? []));
    // A file that someone else changed during the build may have been read before that.
    this.fingerprints = work.inputs.map((input) =>
      input.aspect !== 'kind' && !written.has(input.path) && hasChangedSince(input.path, buildBeganAt)
        ? undefined
        : fingerprintOf(input),
    );
  }

  /** `repeat` runs a program again. Without it, a module whose macros ran one is never reused. */
  async holds(repeat?: (run: ProgramRun) => Promise<boolean>): Promise<boolean> {
    const { volatile, inputs, programs } = this.work;
    if (volatile.length > 0 || inputs.some((input, index) => fingerprintOf(input) !== this.fingerprints[index]))
      return false;
    for (const run of programs.values()) if (!(await repeat?.(run))) return false;
    return true;
  }
}

/** Runs a macro's program again, and tells whether the macro would learn the same from it. */
export async function givesTheSame(host: Host, env: Environment, run: ProgramRun, signal?: AbortSignal) {
  const command = { program: run.program, args: run.args ?? [], shell: !run.args, cwd: run.cwd, env };
  const now = await captureProcess(host, command, { signal }).catch(() => undefined);
  const matches = (bytes: Buffer, { hex, isWhole }: ProgramRun['stdout']) =>
    isWhole ? bytes.toString('hex') === hex : bytes.toString('hex').startsWith(hex);
  return (
    now !== undefined &&
    now.status === (run.status ?? now.status) &&
    matches(now.stdout, run.stdout) &&
    matches(Buffer.from(now.stderr), run.stderr)
  );
}
