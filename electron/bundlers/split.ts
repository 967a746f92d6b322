import { runModular, type SplitPart } from './modular';
import { type Built, completeMap, readScript, type Script } from './script';

export interface SplitScript {
  main: Script;
  /** By the name in their request. */
  parts: Map<string, Script>;
}

/** The modules that a script asks for as `!haxe-loader?NAMESPACE/MODULE!`. A comment before that names the chunk. */
export function modulesOnDemand(code: string): string[] {
  const requests = code.matchAll(/\bimport\)?\(\s*(?:\/\*[^*]*\*\/\s*)*["']!?haxe-loader\?[^/"']+\/([^!"']+)/g);
  return [...new Set([...requests].map(([, name = '']) => name))];
}

export function splitScript(built: Built): SplitScript {
  const whole = readScript(built.script);
  const names = modulesOnDemand(whole.code);
  const isNeeded = names.length > 0 || built.sizeReport;
  const [main, ...parts] = isNeeded ? runModular(built, names, Boolean(whole.map)) : [];
  if (!main || names.length === 0) return { main: whole, parts: new Map() };
  const scriptOf = ({ source, map }: SplitPart): Script => ({
    code: source?.content ?? '',
    map: map
      ? completeMap(typeof map.content === 'string' ? JSON.parse(map.content) : map.content, built.script)
      : undefined,
  });
  return { main: scriptOf(main), parts: new Map(parts.map((part) => [part.name, scriptOf(part)])) };
}
