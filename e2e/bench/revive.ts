import type { Plan } from '../../shared/contract/libraries';
import type { Files } from '../support/files';
import { leftOn, printing, publishHistory } from '../support/old-projects';
import type { Sandbox } from '../support/sandbox';
import { heading, median, ms, report, time } from './measure';

const classCount = 1500;

/** About as much to check as a small game with its engine. */
const bulk: Files = Object.fromEntries(
  Array.from({ length: classCount }, (_, index) => {
    const methods = Array.from(
      { length: 20 },
      (_, at) => `public function m${at}(a:Array<Int>) return [for (x in a) if (x > ${at}) '$x'].join(",");`,
    );
    return [`bulk/C${index}.hx`, `package bulk; class C${index} { ${methods.join('\n')} }`];
  }),
);

export async function reviving(sandbox: Sandbox): Promise<void> {
  await publishHistory(sandbox);
  const kinds = [
    ['2022-10-01', 'Engine.old()'],
    ['2025-03-01', 'Engine.old()'],
    ['2022-08-01', 'Engine.brief()'],
    ['2025-03-01', 'Engine.first()'],
    ['2022-10-01', 'Engine.fresh()'],
  ];
  const runs: { attempts: number; compilers: number; own: number }[] = [];
  for (const [index, [day, expression]] of kinds.entries()) {
    const project = leftOn(
      sandbox,
      day,
      { ...bulk, ...printing('-lib engine\n--macro include("bulk")', expression) },
      `old ${index}`,
    );
    let plan: Plan | undefined;
    const total = await time(async () => {
      plan = JSON.parse((await sandbox.haftOk(project, ['revive', '--json'])).stdout);
    });
    const attempts = plan?.revival?.attempts ?? [];
    const compilers = attempts.reduce((sum, { milliseconds = 0 }) => sum + milliseconds, 0);
    runs.push({ attempts: attempts.length, compilers, own: total - compilers });
  }
  const [attempts, compilers, own] = (['attempts', 'compilers', 'own'] as const).map((key) =>
    median(runs.map((run) => run[key])),
  );
  heading('Work', 'Measured');
  report(
    attempts <= 3,
    `Reviving five projects of ${classCount} classes`,
    `${attempts} attempts at the median`,
    '3 at most',
  );
  report(
    own <= compilers / 10,
    "Haft's own part of that",
    `${ms(own)}, beside the compilers' ${ms(compilers)}`,
    'A tenth at most',
  );
}
