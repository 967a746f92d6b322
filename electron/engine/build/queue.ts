type Work<Result> = () => Promise<Result>;

/** Runs one piece of work at a time, with one more waiting. A newer one takes the place of the one that waits. */
export class BuildQueue<Result> {
  private running?: Promise<unknown>;
  private waiting?: { work: Work<Result>; result: Promise<Result> };

  get isBusy(): boolean {
    return Boolean(this.running ?? this.waiting);
  }

  add(work: Work<Result>): Promise<Result> {
    if (this.waiting) return Object.assign(this.waiting, { work }).result;
    if (!this.running) return this.begin(work);
    const result: Promise<Result> = this.running.then(() => {
      const latest = this.waiting?.work ?? work;
      this.waiting = undefined;
      return this.begin(latest);
    });
    this.waiting = { work, result };
    return result;
  }

  async idle(): Promise<void> {
    while (this.isBusy) await Promise.allSettled([this.running, this.waiting?.result]);
  }

  private begin(work: Work<Result>): Promise<Result> {
    const result = work();
    this.running = Promise.allSettled([result]).then(() => {
      this.running = undefined;
    });
    return result;
  }
}
