import { HaftError } from '../../../shared/errors';
import type { Scope } from '../../engine/project/scope';
import type { Invocation } from '../invocation';
import type { LixFlags } from './flags';

/** One run of `lix`. */
export interface LixCall extends Invocation {
  flags: LixFlags;
  /** Read on demand, so that `scope delete` and a plain download work beside a broken .haxerc. */
  scope(): Scope;
  /** A remark, unless `--silent` was given. */
  say(text: string): void;
}

export const wrongUse = (form: string): HaftError =>
  new HaftError('usage', 'lix cannot use those arguments.', `Write \`lix ${form}\`.`);
