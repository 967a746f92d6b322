import { isAbsolute, relative, resolve } from 'node:path';
import type { ChangeRequest, Clash, Plan } from '../../shared/contract/libraries';
import { isEmptyPlan } from '../../shared/contract/libraries';
import { listWords } from '../../shared/format';
import { changeLines } from '../../shared/graph/formats';
import { parseSource } from '../../shared/pins/source';
import { formatPlace } from '../../shared/problems/place';
import type { ChangeInput } from '../engine/operations/changes';
import { change, rootToImport } from '../engine/operations/changes';
import { projectFolder } from '../engine/operations/context';
import { withForwardSlashes } from '../engine/system/paths';
import type { Invocation } from './invocation';
import { paintChange, releaseNoteLines } from './output/changes';
import { logBesideJson, paint, print, printable, printFailure, printJson, remark } from './output/terminal';

export interface ChangeOptions {
  dryRun?: boolean;
  json?: boolean;
  /** By default the nearest project. */
  folder?: string;
  trial?: ChangeInput['trial'];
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
  const { dryRun: isDryRun = false, json, trial } = options;
  const { folder = (request.kind === 'import' ? rootToImport : projectFolder)(context.host, cwd) } = options;
  const onPlan = (plan: Plan) => {
    if (!json) printPlan(plan, isDryRun);
    for (const clash of plan.clashes) reportClash(clash);
    for (const message of plan.warnings) printFailure({ code: 'plan', message }, 'warning');
  };
  const plan = await change(
    context,
    { folder, request, trial, isDryRun, onPlan },
    json ? { ...job, log: logBesideJson } : job,
  );
  if (plan.doubt)
    printFailure(
      { code: 'plan', message: plan.doubt, hint: '`haft revive` finds versions with which it builds.' },
      'warning',
    );
  if (options.json) printJson({ ...plan, applied: !options.dryRun });
  else if (plan.revival?.failure) return plan;
  else if (isEmptyPlan(plan))
    remark(plan.revival ? `${printable(plan.revival.file)} builds as it is. Nothing to change.` : 'Nothing to change.');
  else if (options.dryRun) remark('This was a dry run: no file was changed.');
  else if (plan.revival)
    remark(
      `${printable(plan.revival.file)} builds with these pins. Run \`haft build\`, or \`haft undo\` to take them back.`,
    );
  else if (request.kind === 'undo') remark(`${printable(plan.title)}: done. Run it again to reverse that.`);
  return plan;
}

/** Lends the tokens given as flags: GitLab's goes to the servers that `sources` name, or else to gitlab.com. */
export function lendTokens(
  { context }: Invocation,
  flags: { ghCredentials?: string; glPrivateToken?: string },
  sources: readonly string[] = [],
): void {
  if (flags.ghCredentials) context.tokens.lend('github.com', flags.ghCredentials, '--gh-credentials');
  if (!flags.glPrivateToken) return;
  const hosts = sources.map(parseSource).flatMap((source) => (source.kind === 'gitlab' ? source.host : []));
  for (const host of hosts.length > 0 ? hosts : ['gitlab.com'])
    context.tokens.lend(host, flags.glPrivateToken, '--gl-private-token');
}

/** A folder that was typed in `cwd`, as a pin names it. */
export const pathFromProject = (project: string, cwd: string, typed: string): string =>
  isAbsolute(typed) || project === cwd ? typed : withForwardSlashes(relative(project, resolve(cwd, typed))) || '.';
