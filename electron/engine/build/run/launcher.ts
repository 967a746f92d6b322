import type { Activity } from '../../../../shared/contract/builds';
import { toFailure } from '../../../../shared/errors';
import { formatPlace } from '../../../../shared/problems/place';
import type { Problem } from '../../../../shared/problems/reader';
import type { Owner } from '../../storage/records';
import type { Host } from '../../system/host';
import type { Log } from '../../system/job';
import { logFailure } from '../../system/job';
import { runProcess } from '../../system/process';
import { ProgramInput } from '../../system/program-input';
import type { BuildOutput } from '../results/output';
import type { Preview } from './preview';
import type { Program } from './program';

/** Keeps at most one program, or one preview, going for a project. */
export class Launcher {
  state: Pick<Activity, 'program' | 'preview'> = {};
  /** The exit code of the last program, once it has ended. */
  exited: Promise<number> = Promise.resolve(0);
  readonly input = new ProgramInput();
  private controller?: AbortController;
  private preview?: Preview;

  constructor(
    private readonly host: Host,
    private readonly project: Owner,
    /** For what a page reports, at any time. */
    private readonly pageLog: Log,
    private readonly onChange: () => void,
    private readonly stdin?: 'inherit' | 'ignore',
  ) {}

  /** `onEnd` is told the exit code, or nothing if the program was stopped. */
  async launch(program: Program, output: BuildOutput, onEnd: (exitCode?: number) => void): Promise<void> {
    await this.endProgram();
    if (program.site) {
      if (this.preview?.site.port !== program.site.port) this.closePreview();
      if (this.preview) this.preview.site = program.site;
      // Its proxy and its source maps are large, and most builds have no preview.
      this.preview ??= new (await import('./preview')).Preview(program.site, this.project, this.pageLog);
      const preview = this.state.preview ?? (await this.preview.listen(this.host));
      output.log('step', `Preview at ${preview}`);
      return this.update({ preview });
    }
    this.closePreview();
    this.controller = new AbortController();
    const { name, command } = program;
    const options = {
      signal: this.controller.signal,
      stdin: this.stdin ?? this.input.connect,
      showsPrompts: true,
      onLines: output.log,
    };
    output.log('step', `Running ${name}`);
    this.update({ program: name });
    this.exited = runProcess(this.host, command, options)
      .then((code) => {
        output.log(code === 0 ? 'step' : 'failure', `${name} ended with exit code ${code}`);
        if (code !== 0) output.reader.failed(code);
        return code;
      })
      .catch((error) => {
        if (options.signal.aborted) output.log('step', `Stopped ${name}`);
        else logFailure(output.log, toFailure(error));
        return options.signal.aborted ? undefined : 1;
      })
      .then((code) => {
        onEnd(code);
        this.update({});
        return code ?? 130;
      });
  }

  noteBuild(isBuilding: boolean): void {
    if (this.preview) this.preview.isBuilding = isBuilding;
  }

  /** Reloads the preview, or shows these errors in it. */
  showInPreview(problems: readonly Problem[]): void {
    const errors = problems.filter(({ kind }) => kind === 'error').slice(0, 20);
    this.preview?.announce(errors.map(({ place, message }) => (place ? `${formatPlace(place)}\n${message}` : message)));
  }

  /** Ends the program with all that it started. */
  async endProgram(): Promise<void> {
    this.controller?.abort();
    await this.exited;
  }

  closePreview(): void {
    if (!this.preview) return;
    this.preview.close();
    this.preview = undefined;
    this.update({});
  }

  private update(state: Launcher['state']): void {
    this.state = state;
    this.onChange();
  }
}
