import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ElectronApplication, Page } from '@playwright/test';
import { type HaftWindow, inMain, launchWindow } from '../support/launch';
import { appFiles, mainClass } from '../support/samples';
import type { Sandbox } from '../support/sandbox';
import { diskOfProjects, downloadProject, graphProject } from './fixtures';
import { largeZips, projectOfZips } from './large-zips';
import { launchTime } from './launch';
import { heading, median, mediansOf, ms, report, time } from './measure';

type Desktop = HaftWindow & { electron: ElectronApplication };

const projectButton = (path: string) => `.sidebar-item[title=${JSON.stringify(path)}]`;
const tabButton = (id: string) => `[role="tab"][id$="-${id}"]`;

async function withWindow(
  sandbox: Sandbox,
  projects: string[],
  work: (window: Desktop) => Promise<void>,
): Promise<void> {
  rmSync(join(sandbox.haftHome, 'projects'), { recursive: true, force: true });
  sandbox.open(...projects);
  await sandbox.context().settings.update(() => ({ lastProject: projects[0], layout: {} }));
  const window = (await launchWindow(sandbox, { face: 'electron' })) as Desktop;
  await sleep(1000);
  await work(window).finally(window.close);
}

/** From a click until the frame after `condition` holds, timed in the page. */
const clickUntil = (page: Page, selector: string, condition: string): Promise<number> =>
  page.evaluate(`new Promise((resolve) => {
    const start = performance.now();
    document.querySelector(${JSON.stringify(selector)}).click();
    const look = () => (${condition}) ? requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start))) : setTimeout(look, 4);
    look();
  })`);

const shows = (selector: string, text: string) =>
  `document.querySelector(${JSON.stringify(selector)})?.textContent.includes(${JSON.stringify(text)})`;

/** The longest time for which each process could not run a timer during `work`. */
async function longestPauses({ page, electron }: Desktop, work: () => Promise<unknown>): Promise<number[]> {
  const start =
    '(() => { let last = performance.now(); globalThis.worst = 0; globalThis.probe = setInterval(() => { const now = performance.now(); worst = Math.max(worst, now - last); last = now; }, 4); })()';
  const stop = '(clearInterval(probe), worst)';
  await Promise.all([page.evaluate(start), electron.evaluate(start)]);
  await work();
  return Promise.all([page.evaluate<number>(stop), electron.evaluate<number>(stop)]);
}

async function reportPauses(name: string, measure: () => Promise<number[]>): Promise<void> {
  const runs: number[][] = [];
  for (let round = 0; round < 5; round++) runs.push(await measure());
  const [inPage, inMainProcess] = [0, 1].map((side) => median(runs.map((run) => run[side])));
  report(
    Math.max(inPage, inMainProcess) <= 100,
    name,
    `Longest pause ${ms(inPage)} in the page, ${ms(inMainProcess)} in the main process; worst of any run ${ms(Math.max(...runs.flat()))}`,
    '100 ms',
  );
}

async function largeProjects(sandbox: Sandbox): Promise<void> {
  const small = sandbox.project(appFiles('4.3.6'), 'small');
  const [large, huge] = [graphProject(sandbox, 300), graphProject(sandbox, 3000)];
  await withWindow(sandbox, [small, large, huge], async ({ page }) => {
    const switchTo = (path: string, libraries: number) =>
      clickUntil(
        page,
        projectButton(path),
        `document.querySelector('.fact:last-child .fact-value')?.textContent === '${libraries}'`,
      );
    const [, switching] = await mediansOf(7, [() => switchTo(small, 0), () => switchTo(large, 300)]);
    report(switching <= 300, 'Switching to a project with 300 libraries', ms(switching), '300 ms');
    const draw = (path: string, size: number) => async () => {
      await clickUntil(page, tabButton('overview'), 'true');
      await switchTo(path, size);
      await sleep(size);
      return clickUntil(page, tabButton('graph'), `document.querySelectorAll('.node').length > ${size}`);
    };
    const first = await draw(large, 300)();
    const [drawingHuge, drawing] = await mediansOf(7, [draw(huge, 3000), draw(large, 300)]);
    report(Math.max(first, drawing) <= 1000, 'Drawing its graph', `${ms(drawing)}; ${ms(first)} the first time`, '1 s');
    report(
      drawingHuge <= drawing * 10,
      'Drawing 3,000 libraries',
      `${ms(drawingHuge)}, ${(drawingHuge / drawing).toFixed(1)} times as long`,
      '10 times',
    );

    await page.evaluate(
      'globalThis.frameGaps = []; { let last = performance.now(); const tick = (now) => { frameGaps.push(now - last); last = now; requestAnimationFrame(tick); }; requestAnimationFrame(tick); }',
    );
    await page.mouse.move(250, 160);
    await page.mouse.down();
    await page.mouse.move(550, 360, { steps: 90 });
    await page.mouse.up();
    const gaps = (await page.evaluate<number[]>('frameGaps')).slice(1).sort((a, b) => a - b);
    const slow = gaps[Math.floor(gaps.length * 0.95)];
    report(
      slow <= 34,
      'Panning 300 libraries',
      `${ms(median(gaps))} a frame; 95 in 100 within ${ms(slow)}`,
      '30 frames a second',
    );
  });
}

async function manyProjects(sandbox: Sandbox): Promise<void> {
  const disk = diskOfProjects(sandbox, 200, 100_000);
  await withWindow(sandbox, [sandbox.project(appFiles('4.3.6'))], async (window) => {
    const { page, chooseFolder } = window;
    const openHome = () => clickUntil(page, '.sidebar-pages > button', "document.querySelector('.project-table')");
    await openHome();
    const times: number[] = [];
    await reportPauses('Scanning 100,000 files for 200 projects', () =>
      longestPauses(window, async () => {
        await chooseFolder(disk, () => page.evaluate("document.querySelector('.home-bar > button').click()"));
        times.push(await time(() => page.locator('.notices .callout').waitFor()));
        await page.evaluate("document.querySelector('.notices button').click()");
        await page.locator('.project-name').nth(200).waitFor();
      }),
    );
    report(
      Math.max(...times) <= 5000,
      'The time of that scan',
      `${ms(median(times))}; ${ms(times[0])} the first time`,
      '5 s',
    );
    // A reload, since the window would otherwise show its last list first.
    const reload = () =>
      time(() =>
        page
          .reload()
          .then(() => page.locator('.facts').waitFor())
          .then(() => sleep(500)),
      );
    const [, listing] = await mediansOf(7, [reload, openHome]);
    report(listing <= 1000, 'Listing those projects', ms(listing), '1 s');
  });
}

async function longLog(sandbox: Sandbox): Promise<void> {
  const project = sandbox.project(
    {
      ...appFiles('4.3.6'),
      'src/Main.hx': mainClass('for (i in 0...200000) Sys.println("This is line number " + i + " of a long build");'),
    },
    'long log',
  );
  await withWindow(sandbox, [project], (window) =>
    reportPauses('A build that prints 200,000 lines, then scrolling and searching it', () =>
      longestPauses(window, async () => {
        const { page } = window;
        await clickUntil(page, '[aria-label="Build"]', `!${shows('.log', 'number')} || ${shows('.status-bar', '…')}`);
        await clickUntil(page, 'body', shows('.log', 'succeeded'));
        await page.mouse.move(600, 650);
        for (let turn = 0; turn < 10; turn++) await page.mouse.wheel(0, -150_000);
        await page.locator('#log-search').focus();
        await page.keyboard.type('number 123456', { delay: 40 });
        await clickUntil(page, 'body', shows('.log-line.is-match', '123456'));
        await page.locator('#log-search').clear();
        await page.locator('[aria-label="Clear the log"]').click();
      }),
    ),
  );
}

async function duringDownloads(sandbox: Sandbox): Promise<void> {
  const many = await downloadProject(sandbox, 30);
  sandbox.project({ '.haxerc': appFiles('4.2.5')['.haxerc'] }, 'download 30');
  const large = await projectOfZips(sandbox, await largeZips(sandbox));
  sandbox.mirror.latencyMilliseconds = 50;
  await withWindow(sandbox, [many, large], async (window) => {
    const { page } = window;
    const download = (project: string, missing: number) => async () => {
      for (const folder of ['haxe_libraries', 'versions/4.2.5', 'neko/versions/2.3.0-linux64'])
        rmSync(`${sandbox.haxeRoot}/${folder}`, { recursive: true, force: true });
      await clickUntil(page, projectButton(project), shows('.download-cell', `${missing} missing`));
      return longestPauses(window, async () => {
        await clickUntil(page, '.download-cell', 'true');
        while (!(await page.evaluate(shows('.download-cell', 'Nothing missing')))) {
          await clickUntil(page, tabButton('libraries'), `document.querySelector('.view-bar input')`);
          await page.locator('.view-bar input').focus();
          await page.keyboard.type('lib', { delay: 80 });
          await clickUntil(page, tabButton('overview'), 'true');
        }
      });
    };
    await reportPauses('Clicking and typing during Download all: Haxe, Neko and 30 libraries', download(many, 32));
    await reportPauses('The same during the four large zips', download(large, 4));
  });
}

async function atRest(sandbox: Sandbox): Promise<void> {
  const projects = Array.from({ length: 10 }, (_, index) => sandbox.project(appFiles('4.3.6'), `idle ${index}`));
  await withWindow(sandbox, projects, async ({ page, electron }) => {
    const metrics = () => inMain(electron, ({ app }) => app.getAppMetrics());
    // Fields 14 and 15 are user and system time, in hundredths of a second.
    const ticksOf = (pid: number) =>
      readFileSync(`/proc/${pid}/stat`, 'utf8')
        .split(') ')[1]
        .split(' ')
        .slice(11, 13)
        .reduce((sum, ticks) => sum + Number(ticks), 0);
    const pids = (await metrics()).map(({ pid }) => pid);
    const ticks = () => pids.reduce((sum, pid) => sum + ticksOf(pid), 0);
    await sleep(3000);
    const before = ticks();
    await sleep(20_000);
    const percent = (ticks() - before) / 20;
    report(percent < 1, 'Idle with ten projects known', `${percent.toFixed(2)}% of a core`, 'Under 1%');

    const protocol = await page.context().newCDPSession(page);
    const megabytes: number[] = [];
    for (let round = 1; round <= 50; round++) {
      await clickUntil(page, projectButton(projects[round % 10]), shows('h1', `idle ${round % 10}`));
      await clickUntil(page, '[aria-label="Build"]', shows('.status-bar', '…'));
      await clickUntil(page, 'body', shows('.status-bar', 'Succeeded'));
      if (round !== 10 && round !== 50) continue;
      await protocol.send('HeapProfiler.collectGarbage');
      await sleep(3000);
      megabytes.push((await metrics()).reduce((sum, { memory }) => sum + memory.workingSetSize / 1000, 0));
    }
    const [early, late] = megabytes.map(Math.round);
    report(
      late <= early * 1.1,
      'Memory after 50 builds and switches',
      `${late} MB, against ${early} MB after 10`,
      '10% more at most',
    );
  });
}

export const windowParts = {
  launch: launchTime,
  graph: largeProjects,
  projects: manyProjects,
  log: longLog,
  downloads: duringDownloads,
  rest: atRest,
};

export const windowHeading = (): void => heading('In the window', 'Measured');
