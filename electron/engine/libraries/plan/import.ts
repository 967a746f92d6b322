import { join } from 'node:path';
import { errorCode, toFailure } from '../../../../shared/errors';
import { nameKey } from '../../../../shared/pins/pin';
import type { Source } from '../../../../shared/pins/source';
import { maskSecrets } from '../../../../shared/secrets';
import type { Context } from '../../project/context';
import { haxercName, haxercWithVersion } from '../../project/scope/haxerc';
import { isFile } from '../../system/paths';
import { encodeText } from '../../system/text';
import { chooseVersion } from '../../toolchain/choose-version';
import { surveyProject } from '../import/survey';
import { requireSafeName } from '../pins/pin-text';
import { type Demand, sourceOfNeed } from './demands';
import type { Draft } from './draft';
import { planLink } from './link';
import { type ResolveOptions, Resolver } from './resolver';

async function pinHaxe(context: Context, draft: Draft, wanted: string | undefined, signal: AbortSignal): Promise<void> {
  const { folder } = draft.scope;
  if (isFile(join(folder, haxercName))) return;
  const version = await chooseVersion(context, folder, wanted ?? 'stable', signal).catch((error) => {
    if (!wanted || !['unknown-version', 'no-build'].includes(errorCode(error) ?? '')) return wanted ?? 'stable';
    draft.notes.skipped.push({ name: '.mask', reason: toFailure(error).message });
    return 'stable';
  });
  draft.setFile(haxercName, encodeText(haxercWithVersion(folder, version)));
}

/** Pins what hmm, haxelib, mask and the build files ask for. Existing pins stay. */
export async function planImport(
  context: Context,
  draft: Draft,
  options: ResolveOptions,
  signal: AbortSignal,
): Promise<void> {
  const survey = surveyProject(context.host, draft.scope.folder);
  const { skipped } = draft.notes;
  skipped.push(...survey.skipped.map(({ name, reason }) => ({ name: maskSecrets(name), reason })));
  const demands: Demand[] = [];
  const ofLinks: Demand[] = [];
  for (const item of survey.libraries) {
    try {
      if (item.obstacle) skipped.push({ name: item.name, reason: `${item.obstacle} (${item.from})` });
      else if (item.path) ofLinks.push(...planLink(draft, item.path, item.name).dependencies);
      else demands.push({ name: requireSafeName(item.name), source: sourceOfNeed(item), chain: [] });
    } catch (error) {
      skipped.push({ name: item.name, reason: `${toFailure(error).message} (${item.from})` });
    }
  }
  const published = survey.inUse.filter(({ version }) => version && !version.includes(':'));
  const preferred = new Map(
    published.map(({ name, version }): [string, Source] => [nameKey(name), { kind: 'haxelib', name, version }]),
  );
  const resolver = new Resolver(context, draft, { ...options, preferred, skipsUnknown: true }, signal);
  const named = new Set(demands.map(({ name }) => nameKey(name ?? '')));
  const remaining = options.flat ? [] : ofLinks.filter(({ name }) => !named.has(nameKey(name ?? '')));
  await Promise.all([pinHaxe(context, draft, survey.haxe, signal), resolver.resolve([...demands, ...remaining])]);
}
