import { dirname, join } from 'node:path';
import type { HaxeCatalog, HaxeChoice } from '../../../shared/contract/toolchain';
import { toFailure } from '../../../shared/errors';
import { byCodeUnit } from '../../../shared/format';
import { isPreview, isSemanticVersion, newestFirst, newestStable } from '../../../shared/versions';
import type { Context } from '../storage/context';
import { findPrograms } from '../system/find-program';
import { inheritedEnvironment } from '../system/host';
import { isFolder, isInside, realPath } from '../system/paths';
import { captureProcess } from '../system/process';
import { withTimeLimit } from '../system/time-limit';
import { binaryPlatform } from './binary-platform';
import { installedNightlies, installedReleases } from './locate';
import { unavailableReason } from './platforms';
import { fetchNightlies, fetchReleases, rememberedNightlies, rememberedReleases } from './releases';

const listedNightlies = 30;

function releaseChoices(context: Context): HaxeChoice[] {
  const dates = new Map(rememberedReleases(context).map(({ version, date }) => [version, date]));
  const installed = new Set(installedReleases(context.layout));
  const versions = newestFirst([...new Set([...dates.keys(), ...installed])]);
  const choice = (version: string): HaxeChoice => ({
    version,
    label: version,
    group: isPreview(version) ? 'preview' : 'release',
    detail: dates.get(version),
    installed: installed.has(version),
    unavailable: installed.has(version) ? undefined : unavailableReason(context.host, version),
  });
  const numbered = versions.filter(isSemanticVersion);
  const aliases = Object.entries({ stable: newestStable(numbered), latest: numbered[0] }).flatMap(([alias, version]) =>
    version ? { ...choice(version), version: alias, label: alias, group: 'alias' as const, detail: version } : [],
  );
  return [...aliases, ...versions.map(choice)];
}

function nightlyChoices(context: Context): HaxeChoice[] {
  const installed = installedNightlies(context.layout);
  const isInstalled = (hash: string) => installed.some((nightly) => nightly.hash === hash);
  const offered = rememberedNightlies(context)
    .slice(0, listedNightlies)
    .filter(({ hash }) => !isInstalled(hash));
  return [...installed, ...offered]
    .sort((a, b) => byCodeUnit(b.published, a.published))
    .map(({ hash, published }) => ({
      version: hash,
      label: hash,
      group: 'nightly',
      detail: published.slice(0, 10),
      installed: isInstalled(hash),
    }));
}

/** A shim, lix's or ours, is a script with no standard library beside it. */
async function compilersOnPath({ host, layout }: Context): Promise<HaxeChoice[]> {
  await host.envReady;
  const programs = [...new Set(findPrograms(host, 'haxe').map(realPath))].filter((program) => {
    const isCompiler =
      isFolder(join(dirname(program), 'std')) || (host.platform !== 'win32' && binaryPlatform(program));
    return isCompiler && !isInside(layout.compilers, program);
  });
  return Promise.all(
    programs.map(async (program) => {
      const command = { program, args: ['-version'], cwd: dirname(program), env: inheritedEnvironment(host) };
      const ask = ({ signal }: AbortController) => captureProcess(host, command, { signal });
      const answer = await withTimeLimit(5000, ask).catch(() => undefined);
      const version = answer?.status === 0 ? /\d+\.\d+\S*/.exec(`${answer.stdout}${answer.stderr}`)?.[0] : undefined;
      const folder = dirname(program);
      const unavailable = version ? undefined : 'It does not start';
      return {
        version: folder,
        label: `${version ?? 'Haxe'} on PATH`,
        group: 'local' as const,
        detail: folder,
        installed: true,
        unavailable,
      };
    }),
  );
}

/** The release that `haxe` means on this machine without Haft, if there is one. */
export async function versionOnPath(context: Context): Promise<string | undefined> {
  const [first] = await compilersOnPath(context);
  return /^\d+\.\d+\.\d+(-[\w.]+)?/.exec(first?.label ?? '')?.[0];
}

/** Every Haxe that can be chosen. Without `refresh` it makes no request and uses the lists last seen. */
export async function haxeCatalog(context: Context, refresh: boolean): Promise<HaxeCatalog> {
  const fetches = refresh ? await Promise.allSettled([fetchReleases(context), fetchNightlies(context)]) : [];
  const failed = fetches.find((outcome) => outcome.status === 'rejected');
  const choices = [...releaseChoices(context), ...nightlyChoices(context), ...(await compilersOnPath(context))];
  return { choices, problem: failed?.status === 'rejected' ? toFailure(failed.reason) : undefined };
}
