import { basename, join } from 'node:path';
import { cancelled, errorCode, HaftError } from '../../../../shared/errors';
import { isLimeBrowserTarget } from '../../formats/lime';
import type { ResolvedSection } from '../../project/arguments/resolve';
import { targetOf, withoutEffects } from '../../project/arguments/target';
import { compileSections } from '../../server/compile';
import { openCompilerPort } from '../../server/compiler-port';
import type { CompilationServer } from '../../server/server';
import type { Context } from '../../storage/context';
import type { Job, Log } from '../../system/job';
import { readBytes } from '../../system/text';
import { walk } from '../../system/walk';
import type { PreparedBuild } from '../sections';
import { sectionsOf, withTarget } from '../sections';
import type { BuildDriver, BuildOptions } from './driver';
import { builtSite, outdateLastBuild, removeConnection } from './lime-output';
import { learnShortcut, shortcutFor, stampOfLimeInputs, takeShortcut } from './lime-shortcut';
import { prepareLime, requireLimeTools } from './source-tools';
import { toolDriver } from './tool-driver';

const plainDriver = toolDriver({
  verbs: { build: 'build', launch: 'run', clean: 'clean', update: 'update', display: 'display' },
  arguments: ({ file, debug }, target, _, { env }) => [
    ...[basename(file), ...target],
    ...(debug ? ['-debug'] : []),
    ...(env.NO_COLOR ? ['-nocolor'] : []),
  ],
  programArguments: (args) => (args.length > 0 ? ['-args', ...args] : []),
  beforeDisplay(context, scope, description) {
    requireLimeTools(context, scope);
    outdateLastBuild(description);
    // An older Lime prints the last build's hxml whatever its age, even one that was committed on another machine.
    return [`--app-path=${join(scope.layout.staging, 'unbuilt')}`];
  },
});

/** Before the user's own flags, which may end in `-args`. */
const withFlags = (build: PreparedBuild, ...flags: string[]): PreparedBuild => ({
  ...build,
  request: { ...build.request, extra: [...flags, ...(build.request.extra ?? [])] },
});

/** Lime passes `--connect` on to the compiler, whose work then comes back here and follows the rules of a warm build. */
async function buildWarm(context: Context, build: PreparedBuild, job: Job, options: BuildOptions): Promise<number> {
  const { scope, description } = build;
  const server = options.server as CompilationServer;
  const stamp = stampOfLimeInputs(build);
  const shortcut = shortcutFor(server, build, stamp);
  if (shortcut) return takeShortcut(context, build, shortcut, job, options);
  const compiled: { section: ResolvedSection; script?: Buffer }[] = [];
  let isGivenUp = false;
  const { port, close } = await openCompilerPort(
    context.host,
    0,
    () => scope,
    async ({ sections }, client) => {
      const log: Log = (kind, text) => (kind === 'out' || kind === 'err' ? client.log : job.log)(kind, text);
      const status = await compileSections(context, scope, sections, { signal: client.signal, log }, options).catch(
        (error) => {
          if (errorCode(error) !== 'cancelled') throw error;
          isGivenUp = true;
          return 1;
        },
      );
      for (const section of sections) {
        const { platform, output = '' } = targetOf(section);
        compiled.push({ section, script: stamp && platform === 'js' ? readBytes(output) : undefined });
      }
      return status;
    },
  );
  try {
    const status = await plainDriver.build(context, withFlags(build, '--connect', String(port)), job, options);
    if (isGivenUp) throw cancelled();
    const [only, ...others] = compiled;
    if (status === 0 && stamp && only?.script && others.length === 0)
      learnShortcut(server, build, stamp, only.section, only.script);
    return status;
  } finally {
    close();
    removeConnection(description, port);
  }
}

export const limeDriver: BuildDriver = {
  ...plainDriver,
  prepare: (context, { scope }, job) => prepareLime(context, scope, job),
  build(context, build, job, options) {
    const { action = 'build', server } = options;
    const mayBeWarm = server && action === 'build' && !build.request.extra?.includes('--connect');
    if (mayBeWarm && !build.description.setsEnvironment) return buildWarm(context, build, job, options);
    if (mayBeWarm)
      job.log('step', "Building cold, because macros in the compilation server would not see the project's setenv");
    return plainDriver.build(context, build, job, options);
  },
  async program(context, build, launch) {
    const { scope, request, description } = build;
    const { host } = context;
    if (!isLimeBrowserTarget(withTarget(host, scope, request), host.platform))
      return plainDriver.program(context, build, launch);
    // Lime's own server listens beyond this machine, and opens another tab for each run.
    const root = builtSite(description, request.cwd);
    if (root) return { site: { root } };
    const message = `Lime left no index.html in ${description.site ?? `the output folder of ${request.file}`}.`;
    throw new HaftError('nothing-to-run', message, "Check the project's html5 template and its output folder.");
  },
  async check(context, build, job, { folder, ...options }) {
    const aside = withFlags(build, `--app-path=${folder}`, '--no-output');
    if (build.description.unknown.length === 0) return plainDriver.build(context, aside, job, options);
    // Only Lime's build runs the steps before and after it, so here Lime writes the hxml and the compiler does the rest.
    const status = await plainDriver.build(context, aside, job, { ...options, action: 'update' });
    const name = build.request.debug ? 'debug.hxml' : 'release.hxml';
    const [file] = walk(folder, { enters: (own) => own !== 'bin', takes: (own) => own === name }).files;
    if (status !== 0 || !file) return status;
    const sections = sectionsOf(build.scope, { file, cwd: build.request.cwd }).map(withoutEffects);
    return compileSections(context, build.scope, sections, job, options);
  },

  // A step before or after the build may look for the output where the project puts it.
  redirect: (build, folder) =>
    build.description.unknown.length > 0 ? undefined : withFlags(build, `--app-path=${folder}`),
};
