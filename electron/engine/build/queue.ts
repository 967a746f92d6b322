/** Runs one piece of work at a time, with one more waiting. A newer request takes the place of the one that waits. */
export class BuildQueue<Order, Result> {
  private running?: Promise<unknown>;
  private waiting?: { order: Order; result: Promise<Result> };

  constructor(private readonly work: (order: Order) => Promise<Result>) {}

  get isBusy(): boolean {
    return Boolean(this.running ?? this.waiting);
  }

  add(order: Order): Promise<Result> {
    if (this.waiting) return Object.assign(this.waiting, { order }).result;
    if (!this.running) return this.begin(order);
    const result: Promise<Result> = this.running.then(() => {
      const latest = this.waiting?.order ?? order;
      this.waiting = undefined;
      return this.begin(latest);
    });
    this.waiting = { order, result };
    return result;
  }

  async idle(): Promise<void> {
    while (this.isBusy) await Promise.allSettled([this.running, this.waiting?.result]);
  }

  private begin(order: Order): Promise<Result> {
    const result = this.work(order);
    this.running = Promise.allSettled([result]).then(() => {
      this.running = undefined;
    });
    return result;
  }
}
