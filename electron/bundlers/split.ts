import { createRequire } from 'node:module';
import { join } from 'node:path';
import { HaftError } from '../../shared/errors';
import { completeMap, readScript, type Script, type SourceMap } from './script';

interface SplitPart {
  name: string;
  source?: { content: string };
  map?: { content: string | SourceMap };
}

export interface SplitScript {
  main: Script;
  /** By the name in their request. */
  parts: Map<string, Script>;
}

function loadModular(cwd: string) {
  const load = createRequire(join(cwd, 'package.json'));
  try {
    return { split: load('haxe-modular/tool/bin/split'), hooks: load('haxe-modular/bin/hooks') };
  } catch {
    const message = `The build loads modules on demand, but haxe-modular is not installed in ${cwd}.`;
    throw new HaftError('no-modular', message, 'Run `npm install --save-dev haxe-modular`.');
  }
}

/** Cuts out the modules that the script asks for as `!haxe-loader?NAMESPACE/MODULE!`, with the project's haxe-modular. */
export function splitScript(file: string, cwd: string): SplitScript {
  const whole = readScript(file);
  const requests = whole.code.matchAll(/\bimport\)?\(["']!?haxe-loader\?[^/"']+\/([^!"']+)/g);
  const names = [...new Set([...requests].map(([, name = '']) => name))];
  if (names.length === 0) return { main: whole, parts: new Map() };
  const { split, hooks } = loadModular(cwd);
  const isCommonJs = true;
  const results: SplitPart[] = split.run(
    file,
    file,
    names,
    Boolean(whole.map),
    isCommonJs,
    false,
    false,
    hooks.getGraphHooks(),
  );
  const scriptOf = ({ source, map }: SplitPart): Script => ({
    code: source?.content ?? '',
    map: map ? completeMap(typeof map.content === 'string' ? JSON.parse(map.content) : map.content, file) : undefined,
  });
  const [main, ...parts] = results.filter((part) => part?.source);
  return { main: main ? scriptOf(main) : whole, parts: new Map(parts.map((part) => [part.name, scriptOf(part)])) };
}
