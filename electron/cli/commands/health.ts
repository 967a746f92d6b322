import type { HealthCheck } from '../../../shared/contract/health';
import { toFailure } from '../../../shared/errors';
import { nearestProject } from '../../engine/operations/context';
import { examine } from '../../engine/operations/health';
import type { Invocation } from '../invocation';
import { logBesideJson, paint, print, printable, printFailure, printJson, remark } from '../output/terminal';
import type { CommandGroup } from './define';
import { action, ignoreScriptsOption, jsonOption } from './define';

const colours = { ok: 'green', info: 'cyan', warning: 'yellow', error: 'red' } as const;

function printCheck({ title, summary, findings }: HealthCheck): void {
  const line = (level: keyof typeof colours, text: string) =>
    print(`${paint(colours[level], level.padEnd(8), process.stdout)}${title}: ${printable(text)}`);
  if (findings.length === 0) line('ok', summary);
  for (const { severity, message, hint, repair } of findings)
    line(severity, `${message}\n        ${hint}${repair ? ' `haft doctor --fix` can do that.' : ''}`);
}

async function doctor({ context, cwd, job, project }: Invocation, options: { fix?: boolean; json?: boolean }) {
  const look = () => examine(context, nearestProject(cwd) ? project : undefined, job);
  let checks = await look();
  const repairable = options.fix ? checks.flatMap(({ findings }) => findings).filter(({ fix }) => fix) : [];
  for (const { message, fix } of repairable) {
    remark(printable(`Repairing: ${message}`));
    await fix?.({ ...job, log: logBesideJson }).catch((error) => printFailure(toFailure(error)));
  }
  if (repairable.length > 0) checks = await look();
  if (options.json) printJson(checks);
  else for (const check of checks) printCheck(check);
  return checks.some(({ findings }) => findings.some(({ severity }) => severity === 'error')) ? 1 : 0;
}

export const declare: CommandGroup = (program, host) => {
  program
    .command('doctor')
    .description('check the toolchain, the pins, PATH, the cache and git')
    .option('--fix', 'make the repairs that are safe')
    .addOption(ignoreScriptsOption())
    .addOption(jsonOption())
    .action(action(host, doctor));
};
