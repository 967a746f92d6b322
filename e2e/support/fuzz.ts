import fc from 'fast-check';
import { HaftError } from '../../shared/errors';

/** Text made of a format's own pieces, mixed with any other, which reaches much deeper than random text. */
export const textFrom = (pieces: string[]): fc.Arbitrary<string> =>
  fc
    .array(
      fc.oneof({ weight: 6, arbitrary: fc.constantFrom(...pieces) }, fc.string({ unit: 'binary', maxLength: 4 })),
      { maxLength: 30, size: 'max' },
    )
    .map((parts) => parts.join(''));

/** Fails if the parser throws anything but `Expected`. A hang fails by the test's time limit. */
export function assertOnlyOurErrors<Input>(
  inputs: fc.Arbitrary<Input>,
  parse: (input: Input) => unknown,
  Expected: new (...args: never[]) => Error = HaftError,
): void {
  fc.assert(
    fc.property(inputs, (input) => {
      try {
        parse(input);
      } catch (error) {
        if (!(error instanceof Expected)) throw error;
      }
    }),
  );
}
