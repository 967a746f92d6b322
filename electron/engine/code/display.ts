import { resolve } from 'node:path';
import { callAround } from '../../../shared/code/call-around';
import { codePointsBefore, offsetAt } from '../../../shared/code/positions';
import type { Completion, Diagnostic, Signature } from '../../../shared/contract/code';
import type { Place } from '../../../shared/problems/place';
import { argumentsOf, classPathsOf, type ResolvedSection } from '../project/arguments/resolve';
import { withoutEffects } from '../project/arguments/target';
import type { Scope } from '../project/scope';
import { jsonIn, rpcArguments, rpcResult } from '../server/protocol';
import type { CompilationServer } from '../server/server';
import { realPath } from '../system/paths';
import {
  type CompilerDiagnostic,
  cleanDocumentation,
  describeDiagnostic,
  describeItem,
  type Item,
  type Range,
} from './items';
import { type FunctionType, fullPath, signatureOf, type TypePath } from './print-type';

export interface DisplayOptions {
  server: CompilationServer;
  scope: Scope;
  section: ResolvedSection;
  /** Absolute. */
  file: string;
  /** What the editor holds, saved or not. Offsets count its UTF-16 units. */
  text: string;
  arrows: boolean;
  signal?: AbortSignal;
}

type FileDiagnostics = { file: string; diagnostics: CompilerDiagnostic[] }[];

/** Asks the compilation server about one file. */
export class Display {
  constructor(private readonly options: DisplayOptions) {}

  async complete(offset: number): Promise<Completion[]> {
    const { text } = this.options;
    // Inside an interpolated string, the compiler cannot read a half-typed field. So it is asked without that.
    const typed = /\$\{[^}]*\.(\w*)$/.exec(text.slice(Math.max(0, offset - 1000), offset))?.[1];
    const start = offset - (typed?.length ?? 0);
    const contents = typed === undefined ? text : text.slice(0, start) + text.slice(start).replace(/^\w+/, '');
    const result = await this.askAt<{ items: Item[] }>('display/completion', start, contents);
    return result?.items.flatMap((item) => describeItem(item, this.options.arrows) ?? []) ?? [];
  }

  async hover(offset: number): Promise<{ text: string; documentation?: string } | undefined> {
    const result = await this.askAt<{ item: Item; documentation?: string }>('display/hover', offset);
    const item = result && describeItem(result.item, this.options.arrows);
    if (!result || !item) return undefined;
    const documentation = cleanDocumentation(result.documentation) ?? item.documentation;
    if (result.item.kind === 'Type') return { text: fullPath(result.item.args.path as TypePath), documentation };
    const isSignature = item.detail.startsWith('(') && !this.options.arrows;
    return { text: item.name + (isSignature || !item.detail ? '' : ' : ') + item.detail, documentation };
  }

  async signature(offset: number): Promise<Signature | undefined> {
    type Help = { signatures: FunctionType[]; activeSignature: number; activeParameter: number };
    const help = await this.askAt<Help>('display/signatureHelp', offset);
    const chosen = help?.signatures[help.activeSignature];
    if (!help || !chosen) return undefined;
    const documentation = cleanDocumentation(chosen.documentation);
    // Haxe 4.3 does not count an argument that is still empty.
    const active = Math.max(help.activeParameter, callAround(this.options.text, offset)?.argument ?? 0);
    return { ...signatureOf(chosen, this.options.arrows), active, documentation };
  }

  async definition(offset: number): Promise<Place | undefined> {
    const [found] = (await this.askAt<({ file: string; range: Range } | null)[]>('display/definition', offset)) ?? [];
    if (!found) return undefined;
    const { line, character } = found.range.start;
    return { file: resolve(this.options.section.cwd, found.file), line: line + 1, column: character + 1 };
  }

  async diagnostics(): Promise<Diagnostic[]> {
    const { server, scope, file, text } = this.options;
    const byFile = (await server.start(scope)).includes('display/diagnostics')
      ? await this.ask<FileDiagnostics>('display/diagnostics', { fileContents: [{ file, contents: text }] })
      : jsonIn<FileDiagnostics>(await this.send(['-D', 'display-stdin', '--display', `${file}@0@diagnostics`], text));
    const at = ({ line, character }: Range['start']) => offsetAt(text, line + 1, character + 1);
    return (byFile ?? [])
      .filter((entry) => realPath(entry.file) === realPath(file))
      .flatMap(({ diagnostics }) => diagnostics)
      .flatMap((diagnostic) => {
        const { range } = diagnostic;
        const described = describeDiagnostic(diagnostic);
        return described ? { ...described, from: range ? at(range.start) : 0, to: range ? at(range.end) : 0 } : [];
      });
  }

  private askAt<Result>(method: string, offset: number, text = this.options.text): Promise<Result | undefined> {
    const { file } = this.options;
    return this.ask(method, { file, contents: text, offset: codePointsBefore(text, offset), wasAutoTriggered: false });
  }

  private async ask<Result>(method: string, params: object): Promise<Result | undefined> {
    return rpcResult<Result>(await this.send(rpcArguments(method, params)));
  }

  /** Never with `server/readClassPaths`: it caches files as parsed without `#if display`, and the two kinds then clash. */
  private send(question: string[], input?: string): Promise<string> {
    const { server, scope, section, file, signal } = this.options;
    const args = argumentsOf(withoutEffects(section));
    return server.display(scope, {
      cwd: section.cwd,
      args: [...args, ...question],
      classPaths: classPathsOf(section).map(({ path }) => path),
      unsavedFile: file,
      input,
      signal,
    });
  }
}
