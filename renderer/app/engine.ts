import type { AnyEvent, CallName, EventName, Events, Input, Output } from '../../shared/contract';
import { HaftError } from '../../shared/errors';
import { transport } from './transport';

const listeners = new Set<(event: AnyEvent) => void>();

export function connect(): void {
  transport.listen((batch) => {
    for (const event of JSON.parse(batch) as AnyEvent[]) for (const listener of listeners) listener(event);
  });
}

/** Calls the engine. A failure is thrown as a `HaftError`. */
export async function call<Name extends CallName>(name: Name, input: Input<Name>): Promise<Output<Name>> {
  const outcome = await transport.call(name, input);
  if (outcome.ok) return outcome.value as Output<Name>;
  throw HaftError.from(outcome.failure);
}

export function on<Name extends EventName>(name: Name, listener: (data: Events[Name]) => void): () => void {
  const filter = (event: AnyEvent) => event.name === name && listener(event.data as Events[Name]);
  listeners.add(filter);
  return () => listeners.delete(filter);
}
