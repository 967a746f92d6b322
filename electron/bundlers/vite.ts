import { resolve } from 'node:path';
import type { Plugin, ResolvedConfig, ViteDevServer } from 'vite';
import { HaftError } from '../../shared/errors';
import { splitLines } from '../../shared/hxml';
import type { Problem } from '../../shared/problems/reader';
import type { Inputs } from '../engine/operations/bundler-inputs';
import { sourceOrEmpty } from '../engine/operations/bundlers';
import { isInside } from '../engine/system/paths';
import { terminalHost } from '../terminal-host';
import { BundleBuilder, emptyModule } from './builder';
import { toEsModule } from './es-module';
import { runModular } from './modular';
import { type Built, describeProblems, readScript, type Script } from './script';
import { modulesOnDemand } from './split';

/** An error as the overlay wants it: with the first place, and that line of the source. */
function overlayError(problems: Problem[]) {
  const message = describeProblems(problems, 'error').join('\n');
  const place = problems.find(({ kind }) => kind === 'error')?.place;
  if (!place) return { message, stack: '' };
  const { file, line, column = 1 } = place;
  const text = splitLines(sourceOrEmpty(file))[line - 1] ?? '';
  const pointer = `${' '.repeat(String(line).length)} | ${text.slice(0, column - 1).replace(/[^\t]/g, ' ')}^`;
  return { message, stack: '', id: file, loc: { file, line, column }, frame: `${line} | ${text}\n${pointer}` };
}

function readWhole(built: Built): Script {
  const script = readScript(built.script);
  const [first] = modulesOnDemand(script.code);
  if (built.sizeReport) runModular(built, [], false);
  if (!first) return script;
  const message = `The build loads ${first} on demand, but haft/vite does not split Haxe code.`;
  throw new HaftError('no-splitting', message, 'Use the class directly, or build with haft/webpack.');
}

/** Reports a change to a build's inputs as a change to its hxml file, which works after a failed build too. */
function forwardChanges({ watcher }: ViteDevServer, inputsByFile: Map<string, Inputs>): void {
  watcher.on('all', (_, changed) => {
    for (const [file, { files, folders, extraPaths }] of inputsByFile) {
      const isIn = (paths: string[]) => paths.some((path) => isInside(path, changed));
      const counts = files.includes(changed) || isIn(/\.hx(ml)?$/.test(changed) ? folders : extraPaths);
      if (counts && changed !== file) watcher.emit('change', file);
    }
  });
}

export default function haft(options: Record<string, unknown> = {}): Plugin {
  const inputsByFile = new Map<string, Inputs>();
  let config: ResolvedConfig;
  let devServer: ViteDevServer | undefined;
  let builder: BundleBuilder | undefined;
  const close = () => {
    builder?.close();
    builder = undefined;
  };
  return {
    name: 'haft',
    enforce: 'pre',
    configResolved(resolved) {
      config = resolved;
    },
    configureServer(server) {
      devServer = server;
      forwardChanges(server, inputsByFile);
      // Without the mark that Vite puts on imports, a script tag's hxml file would be served as text.
      server.middlewares.use((request, _, next) => {
        request.url = request.url?.replace(
          /\.hxml(?:\?(t=\d+))?$/,
          (_, time) => `.hxml?import${time ? `&${time}` : ''}`,
        );
        next();
      });
    },
    async transform(_, id) {
      if (!id.endsWith('.hxml')) return undefined;
      const file = resolve(id);
      const isWatching = devServer !== undefined || this.meta.watchMode;
      const hasSourceMap = devServer !== undefined || Boolean(config.build.sourcemap);
      builder ??= new BundleBuilder(terminalHost(__dirname), process.cwd(), (line) => config.logger.info(line));
      const { output, failed, problems, warnings, inputs } = await builder.build({
        options,
        file,
        isWatching,
        hasSourceMap,
        read: readWhole,
      });
      const watched = [...inputs.files, ...inputs.folders];
      inputsByFile.set(file, inputs);
      if (devServer) devServer.watcher.add(watched.filter((path) => !isInside(config.root, path)));
      else for (const path of watched) this.addWatchFile(path);
      for (const warning of warnings) this.warn(warning);
      if (failed) return this.error(overlayError(problems));
      const { code, map = { mappings: '' } } = output
        ? toEsModule(output)
        : { code: `${emptyModule(isWatching)}export default {};` };
      return { code, map, moduleType: 'js' };
    },
    closeBundle() {
      if (devServer || !this.meta.watchMode) close();
    },
    closeWatcher: close,
  };
}
