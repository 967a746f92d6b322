import { join } from 'node:path';
import { haxeVersionKind } from '../../../shared/haxe-version';
import { firstDamageOf } from '../cache/damaged-compiler';
import { ensureCompiler, ensureNeko } from '../install/toolchain';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import { executableName } from '../system/host';
import type { Job } from '../system/job';
import { isFile } from '../system/paths';
import { binaryPlatform } from '../toolchain/binary-platform';
import { toolchainEnvironment } from '../toolchain/environment';
import { locateToolchain, usableNekoFolder } from '../toolchain/locate';
import { systemPlatformWord } from '../toolchain/platforms';
import { type Diagnosis, type Observed, probe } from './check';

const only = (finding: Diagnosis): Observed => ({ summary: '', findings: [finding] });

const versionOf = ({ host }: Context, scope: Scope, program: string) =>
  probe(host, { program, args: ['-version'], cwd: host.home, env: toolchainEnvironment(host, scope) });

const notDownloaded = (id: string, title: string, fix: Diagnosis['fix']) =>
  only({
    id,
    severity: 'warning',
    message: `${title} is not downloaded.`,
    hint: 'Run `haft download`.',
    repair: 'Download it',
    fix,
  });

export async function checkCompiler(context: Context, scope: Scope): Promise<Observed> {
  const { version, folder, haxe, installed } = locateToolchain(context.host, scope).compiler;
  const id = 'compiler';
  // A project chooses this path, so starting it would run that project's code.
  if (haxeVersionKind(version) === 'path') {
    if (isFile(haxe))
      return { summary: `${haxe} is there. A compiler named by its path is not started for a check.`, findings: [] };
    return only({
      id,
      severity: 'error',
      message: `${folder} holds no Haxe compiler.`,
      hint: 'Correct the version in .haxerc.',
    });
  }
  const download = (job: Job) => ensureCompiler(context, scope, job);
  if (!installed) return notDownloaded(id, `Haxe ${version}`, download);
  const { works, text } = await versionOf(context, scope, haxe);
  const lost = works && firstDamageOf(scope, { folder });
  if (works && !lost) return { summary: `Haxe ${text} starts.`, findings: [] };
  return only({
    id,
    severity: 'error',
    message: lost ? `Haxe ${version} is damaged: ${join(folder, lost)} is missing.` : `${haxe} does not start: ${text}`,
    hint: 'Download it again. If that does not help, install what it says that it lacks, or choose another version.',
    repair: 'Download it again',
    fix: (job) => ensureCompiler(context, scope, { ...job, replaces: true }),
  });
}

export async function checkNeko(context: Context, scope: Scope): Promise<Observed> {
  const { host, layout } = context;
  const { neko, compiler } = locateToolchain(host, scope);
  const id = 'neko';
  const folder = usableNekoFolder(layout, neko);
  const download = (job: Job) => ensureNeko(context, scope, job);
  if (!folder && neko.suffix) return notDownloaded(id, `Neko ${neko.version} for ${neko.platformWord}`, download);
  if (!folder) {
    const message = `No Neko is published for ${neko.platformWord}, which Haxe ${compiler.version} is built for.`;
    return only({ id, severity: 'info', message, hint: "Install your system's neko package, if haxelib needs it." });
  }
  const program = join(folder, executableName(host, 'neko'));
  const actual = binaryPlatform(program);
  // A universal compiler runs as the machine's own architecture.
  const needed = neko.platformWord === 'mac-universal' ? systemPlatformWord(host) : neko.platformWord;
  const fits = !actual || actual === needed || (actual === 'mac-universal' && needed.startsWith('mac'));
  const { works, text } = fits ? await versionOf(context, scope, program) : { works: false, text: '' };
  if (works) return { summary: `Neko ${text} starts, and fits the compiler.`, findings: [] };
  const repair = {
    repair: 'Download the right one',
    fix: (job: Job) => ensureNeko(context, scope, { ...job, replaces: true }),
  };
  return only({
    id,
    severity: 'error',
    message: fits
      ? `${program} does not start: ${text}`
      : `${program} is built for ${actual}, but Haxe ${compiler.version} needs ${needed}.`,
    hint: 'haxelib cannot run without a Neko that fits.',
    ...(neko.suffix && repair),
  });
}
