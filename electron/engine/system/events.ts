import type { AnyEvent, EventName, Events } from '../../../shared/contract';

export class EventBus {
  private readonly listeners = new Set<(event: AnyEvent) => void>();

  emit<Name extends EventName>(name: Name, data: Events[Name]): void {
    for (const listener of this.listeners) listener({ name, data } as AnyEvent);
  }

  onAny(listener: (event: AnyEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  on<Name extends EventName>(name: Name, listener: (data: Events[Name]) => void): () => void {
    return this.onAny((event) => {
      if (event.name === name) listener(event.data as Events[Name]);
    });
  }
}
