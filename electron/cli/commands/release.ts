import { resolve } from 'node:path';
import { InvalidArgumentError } from 'commander';
import type { PackedFile, TestCell } from '../../../shared/contract/release';
import { cancelled, HaftError } from '../../../shared/errors';
import { count, formatBytes, formatDuration } from '../../../shared/format';
import { hasPassed, outcomeOfCell, suiteOfCell, summaryOfCells } from '../../../shared/test-words';
import { splitWords } from '../../../shared/words';
import { requireVersions, select } from '../../engine/operations/builds';
import { checkRelease, exportProject, testProject, usualSuites } from '../../engine/operations/release';
import { logLines } from '../../engine/system/job';
import { fromRoot } from '../../engine/system/shown-path';
import type { BuildFlags } from '../build-orders';
import { builderFor, selectionsOf } from '../build-orders';
import type { Invocation } from '../invocation';
import { printTable } from '../output/table';
import type { Colour } from '../output/terminal';
import { logBesideJson, paint, printable, printFailure, printJson, remark } from '../output/terminal';
import { shimFor } from '../shim-services';
import { runShim } from '../shims';
import type { CommandGroup } from './define';
import { action, configOption, extraOption, ignoreScriptsOption, jsonOption } from './define';

interface TestFlags extends BuildFlags {
  timeout?: number;
  jobs?: number;
  verbose?: boolean;
}

const wordsIn = (list = '') =>
  list
    .split(',')
    .map((word) => word.trim())
    .filter(Boolean);

const parseCount = (most: number) => (text: string) => {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 1 to ${most}.`);
};

const cellColours: Partial<Record<TestCell['state'], Colour>> = { passed: 'green', failed: 'red' };

async function test(invocation: Invocation, named: string | undefined, flags: TestFlags): Promise<number> {
  const { context, job } = invocation;
  const { config, debug, extra = '', json, verbose } = flags;
  const scope = invocation.project();
  if (named && config)
    throw new HaftError('bad-arguments', 'A file and --config each say what to test.', 'Give one of them.');
  const asked = { start: invocation.cwd, file: named, configuration: config };
  const chosen = named || config ? select(context, scope.folder, asked) : usualSuites(context, scope.folder);
  const suites = chosen.map((one) => ({
    ...one,
    debug: debug ?? one.debug,
    extra: [...(one.extra ?? []), ...splitWords(extra)],
  }));
  const cells = await testProject(
    context,
    {
      ...{ scope, suites, builder: builderFor(invocation), seconds: flags.timeout, jobs: flags.jobs },
      versions: flags.haxe === undefined ? undefined : requireVersions(flags.haxe.split(/[\s,]+/).filter(Boolean)),
      targets: wordsIn(flags.target),
      logOf: (_, total) => (total === 1 ? logBesideJson : undefined),
      // Cells run side by side, so each one's output comes whole, when it has ended.
      onChange(all, ended) {
        if (!ended || all.length === 1 || ended.state === 'stopped') return;
        if (verbose || ended.state === 'failed') logLines(logBesideJson, ended.log);
        const outcome = paint(cellColours[ended.state] ?? 'yellow', outcomeOfCell(ended));
        remark(`${printable(`${suiteOfCell(ended)} (${ended.target}, Haxe ${ended.haxe})`)}: ${outcome}`);
      },
    },
    job,
  );
  if (job.signal.aborted) throw cancelled();
  const rows = cells.map((cell) => {
    const { haxe, target, milliseconds, reason = '', problems } = cell;
    const place = problems.find(({ kind }) => kind === 'error')?.place;
    const where = place ? `${fromRoot(invocation.cwd, place.file)}:${place.line}: ` : '';
    const time = milliseconds === undefined ? '' : formatDuration(milliseconds);
    return [suiteOfCell(cell), haxe, target, outcomeOfCell(cell), time, `${where}${reason.slice(0, 200)}`];
  });
  if (json) printJson(cells);
  else printTable(['Suite', 'Haxe', 'Target', 'Result', 'Time', 'Notes'], rows);
  remark(paint(hasPassed(cells) ? 'green' : 'red', `${summaryOfCells(cells)}.`));
  return hasPassed(cells) ? 0 : 1;
}

const printFiles = (files: readonly PackedFile[]) =>
  printTable(
    ['Size', 'File'],
    files.map(({ path, bytes }) => [formatBytes(bytes).padStart(7), path]),
  );

function printWarnings(warnings: readonly string[]): void {
  for (const message of warnings) printFailure({ code: 'release', message }, 'warning');
}

async function exportZip(invocation: Invocation, named: string | undefined, flags: BuildFlags & { out?: string }) {
  const { context, cwd, job } = invocation;
  const [request] = await selectionsOf(invocation, named, flags, true);
  const order = {
    scope: invocation.project(),
    request,
    builder: builderFor(invocation),
    out: flags.out && resolve(cwd, flags.out),
  };
  const exported = await exportProject(context, order, { ...job, log: logBesideJson });
  const { file, bytes, files, warnings } = exported;
  if (flags.json) printJson(exported);
  else printFiles(files);
  printWarnings(warnings);
  remark(
    `${paint('green', 'Exported')} ${count(files.length, 'file')} to ${printable(fromRoot(cwd, file))} (${formatBytes(bytes)}).`,
  );
}

interface PublishFlags {
  dryRun?: boolean;
  out?: string;
  registry?: string;
  json?: boolean;
}

async function publish(
  invocation: Invocation,
  { dryRun: isDryRun, out, registry, json }: PublishFlags,
): Promise<number> {
  const { context, cwd, job } = invocation;
  if (json && !isDryRun)
    throw new HaftError(
      'bad-arguments',
      'haxelib asks questions as it uploads, so --json is only for a dry run.',
      'Add --dry-run.',
    );
  const order = {
    scope: invocation.project(),
    isDryRun,
    registry,
    out: out && resolve(cwd, out),
    onFiles: json ? undefined : printFiles,
  };
  const release = await checkRelease(context, order, { ...job, log: logBesideJson });
  const { name, version, failures, file } = release;
  if (json) printJson(release);
  printWarnings(release.warnings);
  for (const failure of failures) printFailure(failure);
  context.events.emit('problems.reported', {
    title: 'haft publish',
    problems: failures.map(({ message }) => ({ kind: 'error', message })),
  });
  const what = printable(`${name} ${version}`);
  if (failures.length > 0) {
    remark(`${what} cannot be published, for ${count(failures.length, 'reason')}.`);
    return 1;
  }
  remark(`${paint('green', 'Checked')} ${what}${file ? `, in ${printable(fromRoot(cwd, file))}` : ''}.`);
  if (isDryRun || !file) {
    remark('Nothing was uploaded.');
    return 0;
  }
  remark(`Handing it to haxelib, for ${printable(release.registry)}`);
  return runShim(shimFor(context.host, invocation), 'haxelib', [...(registry ? ['-R', registry] : []), 'submit', file]);
}

export const declare: CommandGroup = (program, host) => {
  const compiling = (name: string, description: string) =>
    program
      .command(name)
      .description(description)
      .addOption(configOption())
      .addOption(extraOption())
      .addOption(ignoreScriptsOption())
      .addOption(jsonOption());
  compiling('test', 'build and run the tests, on several targets and versions of Haxe side by side')
    .argument('[file]', "an hxml file; by default tests.hxml, or haft.json's tests")
    .option('-t, --target <targets>', "such as interp,neko,js; by default the file's own, or else interp")
    .option('--haxe <versions>', 'such as 4.2.5,4.3.6; the pin is left alone')
    .option('--debug', 'build with debug information')
    .option('--timeout <seconds>', 'the time limit of each cell (default: 600)', parseCount(86_400))
    .option('-j, --jobs <count>', 'how many cells run at once (default: one for each core)', parseCount(256))
    .option('--verbose', 'also print the output of cells that pass')
    .action(action(host, test));
  compiling('export', 'make a zip for players from a fresh release build')
    .argument('[file]', 'an hxml or Lime file; by default the one that `haft mode` shows')
    .option('-t, --target <target>', "one target of an hxml file, by number or platform; or Lime's target")
    .option('-o, --out <file>', "the zip; by default PROJECT-TARGET.zip in the project's root")
    .action(action(host, exportZip));
  program
    .command('publish')
    .description("check a library's release, and have haxelib upload it")
    .option('--dry-run', 'make and check it, and upload nothing')
    .option('-o, --out <file>', 'keep the zip here')
    .option('-R, --registry <address>', 'another haxelib server')
    .addOption(ignoreScriptsOption())
    .addOption(jsonOption())
    .action(action(host, publish));
};
