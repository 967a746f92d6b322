import { count } from '../../../../shared/format';
import type { Scope } from '../../project/scope';
import type { BuildInputs } from '../../server/reuse/observer';
import { fromRoot } from '../../system/shown-path';
import type { Order } from '../order';
import { InputWatch } from './watch';
import { LearnedInputs, watchedBy } from './watch-inputs';

interface WatcherOptions {
  project: string;
  platform: NodeJS.Platform;
  scope(): Scope;
  /** It is asked before each build, so that Watch can follow the user's choices. */
  current(): Order;
  build(order: Order): unknown;
  warn(text: string): void;
}

/** Orders a build whenever one of its inputs has changed. */
export class Watcher {
  /** What it builds, from the project's root. */
  readonly file: string;
  private order: Order;
  private readonly learned = new LearnedInputs();
  private readonly inputs: InputWatch;

  constructor(private readonly options: WatcherOptions) {
    const { project, platform, scope, current, warn } = options;
    this.order = current();
    this.file = fromRoot(project, this.order.file);
    const list = () => {
      this.order = current();
      return watchedBy(scope(), platform, this.order, this.order.watchPaths ?? [], this.learned);
    };
    const onChange = ([first = '', ...others]: string[]) => {
      const more = others.length > 0 ? ` and ${count(others.length, 'more file')}` : '';
      this.build(`${fromRoot(project, first)}${more} changed`);
    };
    this.inputs = new InputWatch(list, { onChange, onLimit: warn });
  }

  build(reason?: string): void {
    this.options.build({ ...this.order, isWatched: true, reason });
  }

  noteBuild(isRunning: boolean): void {
    this.inputs.noteBuild(isRunning);
  }

  /** Also watches what a build has turned out to use. */
  learn(used: BuildInputs): void {
    if (this.learned.add(used)) this.inputs.extend(used.beganAt);
  }

  close(): void {
    this.inputs.close();
  }
}
