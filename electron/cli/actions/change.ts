import type { ChangeRequest, Clash, Plan } from '../../../shared/contract/libraries';
import { isEmptyPlan } from '../../../shared/contract/libraries';
import { listWords } from '../../../shared/format';
import { changeLines } from '../../../shared/graph/formats';
import { formatPlace } from '../../../shared/problems/place';
import { makePlan, scopeForChange } from '../../engine/plan';
import { applyPlan } from '../../engine/plan/apply';
import type { PreparedPlan } from '../../engine/plan/draft';
import { rootToImport } from '../../engine/plan/import/root';
import { projectFolder, type Scope } from '../../engine/project/scope';
import type { Invocation } from '../invocation';
import { paintChange, releaseNoteLines } from '../output/changes';
import { logBesideJson, paint, print, printable, printFailure, printJson, remark } from '../output/terminal';

export interface ChangeOptions {
  dryRun?: boolean;
  json?: boolean;
  /** By default the nearest project. */
  scope?: Scope;
  /** Makes the plan in another way. */
  prepare?(scope: Scope): Promise<PreparedPlan>;
}

function reportClash({ name, result, pinned, wants, options }: Clash): void {
  const wanted = listWords(wants.map(({ by, version }) => `${by} wants ${version}`));
  const hint =
    result === pinned && options.length > 0
      ? `To take ${options.length > 1 ? 'the newest' : options[0]} instead, run this again with \`--replace ${name}\`.`
      : undefined;
  printFailure(
    { code: 'clash', message: `Version clash over ${name}: ${wanted}. The pin is ${result}.`, hint },
    'warning',
  );
}

function printPlan(plan: Plan, isDryRun: boolean): void {
  const lines = changeLines(plan);
  const offset = plan.haxe ? 1 : 0;
  for (const [index, line] of lines.entries())
    print([paintChange(line), ...releaseNoteLines(plan.changes[index - offset]?.releaseNotes ?? [])].join('\n'));
  for (const { path, note } of plan.files) print(paintChange(printable(`~ ${path} ${note}`)));
  if (isDryRun) for (const { library, command } of plan.hooks) print(printable(`! ${library} would run: ${command}`));
  for (const { name, current, newest, error } of plan.trial?.rejected ?? []) {
    print(paint('red', printable(`x ${name} ${current} → ${newest} does not build`), process.stdout));
    const text = `${error.place ? `${formatPlace(error.place)}: ` : ''}${error.message}`;
    print(
      text
        .split('\n')
        .map((line) => `    ${printable(line)}`)
        .join('\n'),
    );
  }
  if (plan.remark) print(plan.remark);
  for (const { name, reason } of plan.skipped) print(printable(`? ${name}: ${reason}`));
}

/** Plans a change, prints it, and unless this is a dry run, applies it. */
export async function runChange(
  { context, cwd, job }: Invocation,
  request: ChangeRequest,
  options: ChangeOptions = {},
): Promise<Plan> {
  const folder = (request.kind === 'import' ? rootToImport : projectFolder)(context.host, cwd);
  const scope = options.scope ?? scopeForChange(context, folder, request);
  const prepared = await (options.prepare?.(scope) ?? makePlan(context, scope, request, job.signal));
  const { plan } = prepared;
  if (!options.json) printPlan(plan, options.dryRun ?? false);
  for (const clash of plan.clashes) reportClash(clash);
  for (const message of plan.warnings) printFailure({ code: 'plan', message }, 'warning');
  if (!options.dryRun) {
    const log = options.json ? logBesideJson : job.log;
    await applyPlan(context, prepared, { ...job, log }, { runHooks: await context.allowHooks(plan.hooks, job.signal) });
  }
  if (options.json) printJson({ ...plan, applied: !options.dryRun });
  else if (isEmptyPlan(plan)) remark('Nothing to change.');
  else if (options.dryRun) remark('This was a dry run: no file was changed.');
  else if (request.kind === 'undo') remark(`${printable(plan.title)}: done. Run it again to reverse that.`);
  return plan;
}
