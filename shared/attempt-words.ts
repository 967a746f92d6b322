import type { Attempt } from './contract/libraries';
import { listWords } from './format';
import { formatPlace } from './problems/place';
import type { Problem } from './problems/reader';

/** `Haxe 4.2.5, heaps 1.9.1 and format 3.5.0`. */
export const describeAttempt = ({ haxe, libraries }: Attempt): string =>
  listWords([`Haxe ${haxe}`, ...Object.entries(libraries).map((pair) => pair.join(' '))]);

export const describeError = ({ place, message }: Pick<Problem, 'message' | 'place'>): string =>
  `${place ? `${formatPlace(place)}: ` : ''}${message}`;
