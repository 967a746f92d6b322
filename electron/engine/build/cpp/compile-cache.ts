import { rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { orElse } from '../../../../shared/errors';
import type { Layout } from '../../storage/layout';
import type { Environment } from '../../system/environment';
import { withLock } from '../../system/lock';
import { isFile, readyForWriting, withForwardSlashes } from '../../system/paths';
import { readText } from '../../system/text';
import { walk } from '../../system/walk';
import { withWholeIncludes } from './include-flags';
import type { NativeInputs } from './native-inputs';
import { nativeInputsOf } from './native-inputs';

const cacheVariable = 'HXCPP_COMPILE_CACHE';
const cppFolderOf = ({ toolRecords }: Layout) => join(toolRecords, 'hxcpp');

/** hxcpp deletes what it does not know from this folder. */
export const compileCacheOf = (layout: Layout): string => join(cppFolderOf(layout), 'objects');

/** hxcpp locks nothing, and keeps every project's runtime under one name. So builds take turns. */
export const withCompileCache = <Result>(
  layout: Layout,
  work: () => Promise<Result>,
  options?: Parameters<typeof withLock>[2],
) => withLock(join(cppFolderOf(layout), 'cache.lock'), work, options);

export interface HxcppCall {
  layout: Layout;
  env: Environment;
  home: string;
  /** hxcpp's folder. */
  root: string;
  /** The folder that the compiler has written. */
  cwd: string;
  args: string[];
  onWait(): void;
}

function hasOwnCache({ env, home, cwd, args }: HxcppCall): boolean {
  const configuration = orElse(() => readText(env.HXCPP_CONFIG ?? join(home, '.hxcpp_config.xml')), '') ?? '';
  const texts = [
    configuration.replace(/<!--.*?-->/gs, ''),
    ...['Options.txt', 'Build.xml'].map((name) => readText(join(cwd, name))),
    ...args,
  ];
  return env[cacheVariable] !== undefined || texts.some((text) => text?.includes(cacheVariable));
}

/** hxcpp writes objects in place, and takes any that exists for whole. So all that an unfinished build wrote must go. */
function discardUnfinished(layout: Layout, mark: string): void {
  const since = statSync(mark, { throwIfNoEntry: false })?.mtimeMs;
  if (since === undefined) return;
  const { files } = walk(compileCacheOf(layout), {
    enters: () => true,
    takes: (_, file) => statSync(file).mtimeMs >= since,
  });
  for (const file of files) rmSync(file, { force: true });
  rmSync(mark);
}

const attribute = (text: string) => withForwardSlashes(text).replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/** The compiler's Build.xml, with the headers that it does not declare. Where some cannot be found, only hxcpp's own runtime is cached. */
function declaring(cwd: string, { headers, isComplete }: NativeInputs): string {
  const lines = [
    ...headers.map((header) => `<depend name="${attribute(header)}"/>`),
    ...(isComplete ? [] : ['<cache value="false"/>']),
  ];
  const groups = ['haxe', '__main__', '__lib__', '__externs__'].map(
    (id) => `<files id="${id}">${lines.join('')}</files>`,
  );
  return `<xml><include name="${attribute(join(cwd, 'Build.xml'))}"/>${groups.join('')}</xml>\n`;
}

/** Runs hxcpp on what the compiler has written with its compile cache on, unless the user has set one. */
export async function runHxcpp(
  call: HxcppCall,
  run: (args: string[], variables: Record<string, string>) => Promise<number>,
): Promise<number> {
  const { layout, cwd, root } = call;
  const isCompilers =
    call.args[0] === 'Build.xml' && isFile(join(cwd, 'Build.xml')) && isFile(join(cwd, 'Options.txt'));
  const args = isCompilers ? withWholeIncludes(call.args) : call.args;
  const inputs = isCompilers && !hasOwnCache(call) ? nativeInputsOf(cwd, root) : undefined;
  const folder = cppFolderOf(layout);
  if (!inputs || !readyForWriting(folder) || inputs.hasOwnCaching) return run(args, {});
  let onWait: (() => void) | undefined = call.onWait;
  const work = async () => {
    const [mark, wrapper] = [join(folder, 'unfinished'), join(folder, 'Build.xml')];
    discardUnfinished(layout, mark);
    writeFileSync(mark, '');
    const isPlain = inputs.isComplete && inputs.headers.length === 0;
    if (!isPlain) writeFileSync(wrapper, declaring(cwd, inputs));
    const status = await run(isPlain ? args : [wrapper, ...args.slice(1)], { [cacheVariable]: compileCacheOf(layout) });
    if (status === 0) rmSync(mark);
    return status;
  };
  const sayOnce = () => {
    onWait?.();
    onWait = undefined;
  };
  return withCompileCache(layout, work, { onWait: sayOnce });
}
