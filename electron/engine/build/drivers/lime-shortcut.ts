import { readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { orElse } from '../../../../shared/errors';
import { isLinked } from '../../../../shared/pins/pin';
import type { ResolvedSection } from '../../project/arguments/resolve';
import { targetOf } from '../../project/arguments/target';
import { pinsOf } from '../../project/pins';
import { compileSections } from '../../server/compile';
import type { CompilationServer } from '../../server/server';
import type { Context } from '../../storage/context';
import { digestOf } from '../../system/digest';
import type { Job } from '../../system/job';
import { isFolder, isInside } from '../../system/paths';
import { readBytes } from '../../system/text';
import { stampOf, walk } from '../../system/walk';
import type { PreparedBuild } from '../sections';
import type { BuildOptions } from './driver';

// When only Haxe code has changed, all that Lime does for a page is to compile, and to wrap the script in its own lines.

export interface Shortcut {
  /** Of all that Lime's steps read, as it was before they ran. */
  stamp: string;
  section: ResolvedSection;
  script: string;
  /** Of all that they wrote, but for the script. */
  outputStamp: string;
  before: Buffer;
  after: Buffer;
}

const shortcuts = new WeakMap<CompilationServer, Map<string, Shortcut>>();
const keyOf = ({ request: { file, target, debug, extra } }: PreparedBuild) =>
  JSON.stringify([file, target, debug, extra]);

function stampOfAll(paths: readonly string[], takes: (file: string) => boolean = () => true): string {
  const files = paths.flatMap((path) =>
    isFolder(path) ? walk(path, { enters: () => true, takes: (_, file) => takes(file) }).files : path,
  );
  return digestOf(files.map((file) => `${file} ${stampOf(file)}`).join('\n'));
}

/** Nothing for a project whose build has steps of its own, or whose Lime can be edited. */
export function stampOfLimeInputs({ scope, description }: PreparedBuild): string | undefined {
  const pins = pinsOf(scope);
  const lime = orElse(() => pins.get('lime'), undefined);
  if (description.unknown.length > 0 || !description.site || !lime || isLinked(lime)) return undefined;
  const inputs = description.inputs.filter((path) => !isInside(scope.layout.cache, path));
  return scope.version + stampOfAll([...description.files, ...inputs, pins.folder]);
}

const stampOfOutput = ({ description: { site = '' } }: PreparedBuild, script: string) =>
  stampOfAll([dirname(site)], (file) => !file.startsWith(script) && !file.endsWith('.hxml'));

/** Notes how Lime has turned what the compiler wrote into the page's script. */
export function learnShortcut(
  server: CompilationServer,
  build: PreparedBuild,
  stamp: string,
  section: ResolvedSection,
  compiled: Buffer,
): void {
  const { output: script = '' } = targetOf(section);
  const wrapped = readBytes(script);
  const at = compiled.length > 0 && wrapped ? wrapped.indexOf(compiled) : -1;
  if (!wrapped || at < 0) return;
  const [before, after] = [Buffer.from(wrapped.subarray(0, at)), Buffer.from(wrapped.subarray(at + compiled.length))];
  const known = shortcuts.get(server) ?? new Map();
  shortcuts.set(
    server,
    known.set(keyOf(build), { stamp, section, script, before, after, outputStamp: stampOfOutput(build, script) }),
  );
}

export function shortcutFor(
  server: CompilationServer,
  build: PreparedBuild,
  stamp: string | undefined,
): Shortcut | undefined {
  const known = shortcuts.get(server)?.get(keyOf(build));
  return known && known.stamp === stamp && known.outputStamp === stampOfOutput(build, known.script) ? known : undefined;
}

export async function takeShortcut(
  context: Context,
  { scope }: PreparedBuild,
  { section, script, before, after }: Shortcut,
  job: Job,
  options: BuildOptions,
) {
  // The compiler leaves an output alone if it fails.
  const status = await compileSections(context, scope, [section], job, options);
  if (status === 0) writeFileSync(script, Buffer.concat([before, readFileSync(script), after]));
  return status;
}
