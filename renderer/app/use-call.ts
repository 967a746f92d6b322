import { useEffect, useState } from 'react';
import type { CallName, Input, Output } from '../../shared/contract';
import { type Failure, toFailure } from '../../shared/errors';
import { call } from './engine';

export interface Loaded<Value> {
  value?: Value;
  failure?: Failure;
  isLoading: boolean;
  reload(): void;
}

/**
 * Makes a call, and again whenever its input or `refreshKey` changes. With no input it makes none.
 * The last value stays while the next loads, so nothing flickers.
 */
export function useCall<Name extends CallName>(
  name: Name,
  input: Input<Name> | undefined,
  refreshKey?: unknown,
): Loaded<Output<Name>> {
  const [state, setState] = useState<Omit<Loaded<Output<Name>>, 'reload'> & { answers?: string }>({
    isLoading: input !== undefined,
  });
  const [reloads, setReloads] = useState(0);
  const inputText = JSON.stringify(input);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the last two exist only to ask again
  useEffect(() => {
    if (inputText === undefined) return setState({ isLoading: false });
    let isCurrent = true;
    setState((last) => (last.isLoading ? last : { ...last, isLoading: true }));
    call(name, JSON.parse(inputText)).then(
      (value) => isCurrent && setState({ value, isLoading: false, answers: inputText }),
      (error) => isCurrent && setState({ failure: toFailure(error), isLoading: false, answers: inputText }),
    );
    return () => {
      isCurrent = false;
    };
  }, [name, inputText, refreshKey, reloads]);
  const { answers, isLoading, ...outcome } = state;
  return { ...outcome, isLoading: isLoading || answers !== inputText, reload: () => setReloads((count) => count + 1) };
}
