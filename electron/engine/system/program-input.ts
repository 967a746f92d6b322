import type { Writable } from 'node:stream';

/** The input of a program that has no terminal, which the user types to. */
export class ProgramInput {
  private stream?: Writable;

  /** For the `stdin` of `runProcess`. */
  readonly connect = (stream: Writable): void => {
    this.stream = stream;
  };

  /** Gives the program a line, or with none the end of its input. It tells whether the program still reads. */
  feed(line?: string): boolean {
    if (!this.stream?.writable) return false;
    if (line === undefined) this.stream.end();
    else this.stream.write(`${line}\n`);
    return true;
  }
}
