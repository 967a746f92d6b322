import type { Compiler, LoaderContext } from 'webpack';
import { namespaceOf } from '../engine/operations/bundler-inputs';
import { isFile } from '../engine/system/paths';
import { terminalHost } from '../terminal-host';
import { BundleBuilder, type BundleResult, emptyModule } from './builder';
import { parseQuery } from './options';
import { describeProblems, type Script } from './script';
import { type SplitScript, splitScript } from './split';

/** Only what webpack 4 has too. */
type Loader = Omit<LoaderContext<Record<string, unknown>>, 'getOptions' | 'addMissingDependency'> & {
  addMissingDependency?(file: string): void;
};
type Build = Promise<BundleResult<SplitScript>>;

/** For each webpack compiler: its builder, and the latest build of each hxml file, which split modules come from. */
const states = new WeakMap<object, { builder: BundleBuilder; builds: Map<string, Build> }>();
const withoutCompiler = {};

/** Plugins start child compilers, as for workers. webpack 4 has no `root`. */
function rootOf(compiler: Compiler | undefined): Compiler | undefined {
  return compiler?.parentCompilation ? rootOf(compiler.parentCompilation.compiler) : compiler;
}

function stateOf(compiler: Compiler | undefined) {
  const root = rootOf(compiler);
  const key = root ?? withoutCompiler;
  const known = states.get(key);
  if (known) return known;
  // It came with webpack 4.39.
  const logger = root?.getInfrastructureLogger?.('haft') ?? console;
  const builder = new BundleBuilder(terminalHost(__dirname), process.cwd(), (line) => logger.info(line));
  const state = { builder, builds: new Map<string, Build>() };
  root?.hooks.watchClose.tap('haft', () => {
    builder.close();
    states.delete(key);
  });
  states.set(key, state);
  return state;
}

// A stack of Haft's own code would bury the message in the overlay.
const plainError = (message: string) => Object.assign(new Error(message), { hideStack: true, stack: '' });

async function outcomeOf(loader: Loader, build: Build): Promise<SplitScript | undefined> {
  const { inputs, failed, problems, output } = await build;
  const { addDependency, addMissingDependency = addDependency } = loader;
  for (const file of inputs.files) (isFile(file) ? addDependency : addMissingDependency)(file);
  for (const folder of inputs.folders) loader.addContextDependency(folder);
  if (failed) throw plainError(describeProblems(problems, 'error').join('\n'));
  return output;
}

async function loadPart(loader: Loader): Promise<Script> {
  const [, namespace = '', name = ''] = /^\?([^/]+)\/(.+)$/.exec(String(loader.query)) ?? [];
  const build = stateOf(loader._compiler).builds.get(namespace);
  if (!build) throw plainError(`haxe-loader${loader.query} does not name a module of an hxml file that was built.`);
  const part = (await outcomeOf(loader, build))?.parts.get(name.replace(/=.*/, ''));
  if (!part) throw plainError(`${namespace}.hxml has no module ${name}. Check the name of the class that is loaded.`);
  return part;
}

async function loadHxml(loader: Loader): Promise<Script> {
  const { builder, builds } = stateOf(loader._compiler);
  const file = loader.resourcePath;
  const isWatching = rootOf(loader._compiler)?.watchMode ?? false;
  const hasSourceMap = loader.sourceMap ?? false;
  const options = typeof loader.query === 'string' ? parseQuery(loader.query) : loader.query;
  const build = builder.build({ options, file, isWatching, hasSourceMap, read: splitScript });
  builds.set(namespaceOf(file), build);
  for (const warning of (await build).warnings) loader.emitWarning(plainError(warning));
  const output = await outcomeOf(loader, build);
  // webpack's cache on disk would skip a build whose real output has since been deleted.
  if (!output && !isWatching) loader.cacheable(false);
  return output?.main ?? { code: emptyModule(isWatching) };
}

export default function haftLoader(this: Loader): void {
  const done = this.async();
  (this.resourcePath ? loadHxml(this) : loadPart(this)).then(({ code, map }) => done(null, code, map), done);
}
