import { dirname, join } from 'node:path';
import { count, listSome } from '../../../shared/format';
import { describeShims } from '../../../shared/shims';
import { cacheFolder } from '../cache/cache-folder';
import { pinStatuses } from '../graph/pins/pin-status';
import { repairLibrary, verifyCache } from '../install/inventory/damage';
import type { Scope } from '../project/scope';
import { installShims, shimStatus } from '../shims/install';
import type { Context } from '../storage/context';
import { findProgram, findPrograms } from '../system/find-program';
import { inheritedEnvironment } from '../system/host';
import { isHaftShim, toolShimNames } from '../toolchain/shim-scripts';
import { type Diagnosis, downloadAgain, keepOrDownloadAgain, type Observed, probe } from './check';
import { damagedDownload } from './pins';

const versionOf = ({ host }: Context, program: string) =>
  probe(host, { program, args: ['--version'], cwd: host.home, env: inheritedEnvironment(host) });

function shadowed({ host }: Context, name: string): Diagnosis[] {
  const programs = findPrograms(host, name);
  const [winner] = programs;
  const shim = programs.find(isHaftShim);
  if (!winner || !shim || winner === shim) return [];
  const message = `\`${name}\` starts ${winner}, which comes before Haft's shim on PATH.`;
  const hint = `Put ${dirname(shim)} before ${dirname(winner)} on PATH, or uninstall the other ${name}.`;
  return [{ id: `shadow ${name}`, severity: 'error', message, hint }];
}

export async function checkShims(context: Context): Promise<Observed> {
  const { host } = context;
  const status = shimStatus(context);
  const { state, folder, isOnPath, pathRecord } = status;
  const findings = toolShimNames.flatMap((name) => shadowed(context, name));
  const haxe = findProgram(host, 'haxe');
  if (!findPrograms(host, 'haxe').some(isHaftShim) && !(isOnPath && state !== 'absent')) {
    const effect = haxe ? ` \`haxe\` starts ${haxe}.` : ' Terminals and editors find no `haxe`.';
    const isForgotten = state !== 'absent' && !pathRecord;
    const waiting = pathRecord
      ? 'Open a new terminal, and restart your editor.'
      : `Add ${folder} to the start of PATH.`;
    const hint = state === 'absent' ? 'Run `haft shims install` to make them follow each project.' : waiting;
    findings.push({
      id: 'shims path',
      severity: isForgotten ? 'warning' : 'info',
      message: describeShims(status) + effect,
      hint,
    });
  }
  if (state === 'outdated') {
    const suffix = host.platform === 'win32' ? '.exe' : '';
    const isWhole = toolShimNames.every((name) => isHaftShim(join(folder, name + suffix)));
    // Those of another copy of Haft are as good as ours, for as long as that copy is there.
    if (!isWhole || !(await versionOf(context, join(folder, `lix${suffix}`))).works) {
      const repair = { repair: 'Write them again', fix: () => installShims(context, { folder }) };
      findings.push({
        id: 'shims broken',
        severity: 'error',
        message: `The shims in ${folder} ${isWhole ? 'start a Haft that has moved or gone' : 'are incomplete'}.`,
        hint: 'Run `haft shims install`.',
        ...(status.obstacles.length === 0 && repair),
      });
    }
  }
  return {
    summary: haxe && isHaftShim(haxe) ? `\`haxe\` starts Haft's shim, ${haxe}.` : describeShims(status),
    findings,
  };
}

export async function checkGit(context: Context): Promise<Observed> {
  const program = findProgram(context.host, 'git');
  // macOS has a git that only offers to install the real one.
  const { works, text } = program ? await versionOf(context, program) : { works: false, text: '' };
  const message = program ? `${program} does not work: ${text}` : 'git is not installed, or is not on PATH.';
  const hint = 'Install git. Libraries from `git:` addresses and comparisons with a commit need it.';
  return { summary: text, findings: works ? [] : [{ id: 'git', severity: 'warning', message, hint }] };
}

export async function checkCache(context: Context, signal: AbortSignal, scope?: Scope): Promise<Observed> {
  const pins = scope ? pinStatuses(scope) : [];
  const { checked, unrecorded, damaged } = await verifyCache(context, signal, false);
  // The check of the pins tells of these.
  const told = pins.filter((status) => damagedDownload(context, status)).map(({ root }) => root);
  const untold = damaged.filter(({ id }) => !told.includes(cacheFolder(context.layout, id)));
  const findings = untold.map(({ id, changed, missing }): Diagnosis => {
    const user =
      changed.some((file) => file.endsWith('.hx')) && pins.find(({ root }) => root === cacheFolder(context.layout, id));
    return {
      id: `cache ${id}`,
      severity: 'error',
      message: `${id} in the cache is not as it was downloaded: ${listSome([...changed, ...missing])} changed or went missing.`,
      ...(user ? keepOrDownloadAgain(user.name) : downloadAgain),
      fix: (job) => repairLibrary(context, id, job),
    };
  });
  const others = unrecorded > 0 ? ` ${unrecorded} more came from lix, with nothing to compare.` : '';
  const summary =
    checked + unrecorded === 0
      ? 'It holds no libraries yet.'
      : `${count(checked, 'library', 'libraries')} checked.${others}${untold.length < damaged.length ? ' See Pins for the damage.' : ''}`;
  return { summary, findings };
}
