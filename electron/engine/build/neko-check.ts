import { join } from 'node:path';
import { HaftError } from '../../../shared/errors';
import type { Context } from '../project/context';
import type { ResolvedSection } from '../project/resolve';
import { compileSection } from '../server/compile';
import { ownOption, targetOf, withoutEffects } from '../server/target';
import type { Job } from '../system/job';
import type { PreparedBuild } from './runner';

export const nekoSections = ({ sections }: PreparedBuild): ResolvedSection[] =>
  sections.filter((section) => targetOf(section).platform === 'neko');

export const noNekoTarget = (file: string): HaftError =>
  new HaftError('no-neko-target', `${file} has no Neko target to check.`, 'Name an hxml file with a -neko line.');

/**
 * Compiles a Neko section again, writing nothing, and gives a warning for each call that loses `this`.
 * It has a process of its own, so that it never holds up the server.
 */
export async function checkNeko(
  context: Context,
  { scope }: PreparedBuild,
  section: ResolvedSection,
  signal: AbortSignal,
) {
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
