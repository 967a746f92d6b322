import { join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import { count } from '../../../shared/format';
import type { ResolvedSection } from '../project/arguments/resolve';
import { ownOption, targetOf, withoutEffects } from '../project/arguments/target';
import { compileSection } from '../server/compile';
import type { Context } from '../storage/context';
import type { Job } from '../system/job';
import type { PreparedBuild } from './sections';
import { foldersOf } from './sections';

const nekoSections = ({ sections }: PreparedBuild): ResolvedSection[] =>
  sections.filter((section) => targetOf(section).platform === 'neko');

/**
 * Compiles a Neko section again, writing nothing, and gives a warning for each call that loses `this`.
 * It has a process of its own, so that it never holds up the server.
 */
async function checkNeko(context: Context, { scope }: PreparedBuild, section: ResolvedSection, signal: AbortSignal) {
  const quiet = withoutEffects(section);
  const options = [
    ...quiet.options,
    ownOption('-cp', join(context.host.distFolder, 'haxe', 'build')),
    ownOption('--macro', 'haft.NekoCheck.init()'),
    ownOption('-D', 'message.reporting=classic'),
  ];
  const errors: string[] = [];
  const log: Job['log'] = (kind, lines) => {
    if (kind === 'err') for (const line of [lines].flat()) errors.push(line);
  };
  const exitCode = await compileSection(context, scope, { ...quiet, options }, { signal, log });
  const warnings = [...new Set(errors.filter((line) => line.includes('is called without its object')))];
  return { exitCode, warnings, errors };
}

/** For a check that was asked for. It gives an exit code, which is 1 if anything was found. */
export async function checkStrictly(
  context: Context,
  build: PreparedBuild,
  { signal, log }: Job,
  onFolders: (folders: string[]) => void,
): Promise<number> {
  const sections = nekoSections(build);
  if (sections.length === 0) {
    const message = `${build.request.file} has no Neko target to check.`;
    throw new HaftError('no-neko-target', message, 'Name an hxml file with a -neko line.');
  }
  let found = 0;
  for (const section of sections) {
    onFolders(foldersOf(section));
    const { exitCode, warnings, errors } = await checkNeko(context, build, section, signal);
    for (const line of exitCode === 0 ? warnings : errors) log('err', line);
    if (exitCode !== 0) return exitCode;
    found += warnings.length;
  }
  log('step', found === 0 ? 'No call loses its object on Neko.' : `Found ${count(found, 'call')} to mend.`);
  return Math.min(found, 1);
}

/** For the check after a build. Nobody asked for it, so it says nothing when it cannot run. */
export const checkQuietly = (context: Context, build: PreparedBuild, { signal, log }: Job): Promise<unknown> =>
  Promise.allSettled(
    nekoSections(build).map(async (section) => {
      const { warnings } = await checkNeko(context, build, section, signal);
      if (warnings.length > 0) log('err', warnings);
    }),
  );
