import { resolve } from 'node:path';
import { argumentsOf, classPathsOf } from '../project/arguments/resolve';
import type { Scope } from '../project/scope';
import type { Context } from '../storage/context';
import type { PrivatePort } from '../system/private-port';
import { resolveDeferred } from '../toolchain/compiler';
import { compileSections } from './compile';
import { openCompilerPort } from './compiler-port';
import type { CompilationServer } from './server';

/** The file that a display request brings its own text for. */
function unsavedFileOf(display: string, input: string | undefined): string | undefined {
  if (!display.startsWith('{')) return input === undefined ? undefined : display.replace(/@\d+(@.*)?$/, '');
  try {
    const { file, contents } = JSON.parse(display).params;
    return typeof file === 'string' && typeof contents === 'string' ? file : undefined;
  } catch {
    return undefined;
  }
}

/** Answers an editor's questions and builds from the project's server, with the project's libraries resolved. */
export const openEditorPort = (
  context: Context,
  currentScope: () => Scope,
  server: CompilationServer,
  port: number,
): Promise<PrivatePort> =>
  openCompilerPort(context.host, port, currentScope, async ({ scope, sections, display, input }, client) => {
    const [first] = sections;
    if (display === undefined || !first) return compileSections(context, scope, sections, client, { server });
    const section = await resolveDeferred(context.host, scope, first);
    const file = unsavedFileOf(display, input);
    return server.display(scope, {
      cwd: section.cwd,
      args: ['--display', display, ...argumentsOf(section)],
      classPaths: classPathsOf(section).map(({ path }) => path),
      unsavedFile: file && resolve(section.cwd, file),
      input,
    });
  });
