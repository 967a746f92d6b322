import type { ChildProcess } from 'node:child_process';
import type { Socket } from 'node:net';
import type { Readable, Writable } from 'node:stream';
import { cancelled } from '../../../shared/errors';
import { lineSplitter } from '../system/lines';
import { listenPrivately } from '../system/private-port';
import { endWithHaft, exitStatus, killTree, startFailure, startProcess } from '../system/process';
import type { Command } from '../system/spawn';
import type { LocalHost } from '../toolchain/environment';
import { frame, frameReader } from './frames';
import { serverFailure } from './protocol';
import { usageOf } from './usage';

export interface Patience {
  milliseconds: number;
  /** Waits on for as long as the process is computing: a large build is not a hang. */
  whileBusy?: boolean;
}

/** One compiler process, which dials in to a port that is open only until it has. It takes one request at a time. */
export class Connection {
  /** Settles, with the reason, once the process is of no more use. */
  readonly ended: Promise<Error>;
  onOutput: (stream: 'out' | 'err', lines: string[]) => void = () => undefined;
  private readonly waiting = new Set<(reason: Error) => void>();
  private announceEnd: (reason: Error) => void = () => undefined;
  private onReply?: (reply: Buffer) => void;
  private child?: ChildProcess;
  private requests?: Writable;
  private reason?: Error;

  constructor(private readonly host: LocalHost) {
    this.ended = new Promise((resolve) => {
      this.announceEnd = resolve;
    });
  }

  get pid(): number | undefined {
    return this.child?.pid;
  }

  get isAlive(): boolean {
    return !this.reason;
  }

  async open(compiler: Command, patience: Patience, signal?: AbortSignal): Promise<void> {
    let onClient: (socket: Socket) => void;
    const listener = await listenPrivately(this.host, {}, (socket) => onClient(socket));
    try {
      const socket = await this.wait<Socket>(patience, signal, (resolve) => {
        onClient = resolve;
        this.spawn({ ...compiler, args: [...compiler.args, '--server-connect', `127.0.0.1:${listener.port}`] });
      });
      this.attach(socket, socket);
    } finally {
      listener.stopListening();
    }
  }

  /** For Haxe 3, which cannot dial in. */
  openPipes(compiler: Command): void {
    const { stdin, stderr } = this.spawn({ ...compiler, args: [...compiler.args, '--wait', 'stdio'] }, true);
    if (stdin && stderr) this.attach(stdin, stderr);
  }

  /** The protocol has no way to cancel, so giving up on a request ends the process. */
  send(request: string | Buffer, patience: Patience, signal?: AbortSignal): Promise<Buffer> {
    return this.wait<Buffer>(patience, signal, (resolve) => {
      this.onReply = resolve;
      this.requests?.write(frame(request));
    });
  }

  close(reason: Error = cancelled()): void {
    if (this.reason) return;
    this.reason = reason;
    if (this.child?.exitCode === null && this.child.signalCode === null) killTree(this.host, this.child);
    for (const stream of [this.requests, this.child?.stdout, this.child?.stderr]) stream?.destroy();
    this.announceEnd(reason);
    for (const reject of this.waiting) reject(reason);
  }

  private spawn(command: Command, usesPipes = false): ChildProcess {
    const child = startProcess(this.host, command, [usesPipes ? 'pipe' : 'ignore', 'pipe', 'pipe']);
    this.child = child;
    // An idle server ends by itself when its socket closes, but one that is stuck in a macro does not.
    endWithHaft(this.host, child);
    child.stdout?.setEncoding('utf8').on('data', lineSplitter((lines) => this.onOutput('out', lines)).write);
    if (!usesPipes)
      child.stderr?.setEncoding('utf8').on('data', lineSplitter((lines) => this.onOutput('err', lines)).write);
    child.on('error', (error) => this.close(startFailure(command.program, error)));
    child.on('exit', (code, signal) =>
      this.close(serverFailure('died', `ended with status ${exitStatus(code, signal)}`)),
    );
    return child;
  }

  private attach(requests: Writable, replies: Readable): void {
    this.requests = requests;
    const read = frameReader();
    const onLost = () => this.close(serverFailure('died', 'ended unexpectedly'));
    requests.on('error', onLost).on('close', onLost);
    replies.on('data', (chunk: Buffer) => {
      try {
        for (const message of read(chunk)) this.onReply?.(message);
      } catch (error) {
        this.close(error as Error);
      }
    });
  }

  private async wait<Value>(
    { milliseconds, whileBusy }: Patience,
    signal: AbortSignal | undefined,
    begin: (resolve: (value: Value) => void) => void,
  ): Promise<Value> {
    if (signal?.aborted) this.close();
    if (this.reason) throw this.reason;
    let isOver = false;
    const workDone = async () => (whileBusy && this.pid ? (await usageOf(this.host, this.pid))?.processorTime : '');
    let before = workDone();
    const timer = setInterval(async () => {
      const [last, now] = [before, workDone()];
      before = now;
      if ((await last) === (await now) && !isOver)
        this.close(serverFailure('hung', `did not answer for ${milliseconds / 1000} s`));
    }, milliseconds);
    const giveUp = () => this.close();
    signal?.addEventListener('abort', giveUp);
    try {
      return await new Promise<Value>((resolve, reject) => {
        this.waiting.add(reject);
        begin(resolve);
      });
    } finally {
      isOver = true;
      clearInterval(timer);
      this.waiting.clear();
      signal?.removeEventListener('abort', giveUp);
    }
  }
}
