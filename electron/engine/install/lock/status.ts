import type { LockStatus } from '../../../../shared/contract/lock';
import { toFailure } from '../../../../shared/errors';
import type { Scope } from '../../project/scope';
import { stateOf } from '../../project/state';
import type { Context } from '../../storage/context';
import { disagreementsOf } from './compare';

/** Compares the lock with the pins. It reads nothing in the cache, and makes no request. */
export function lockStatus(context: Context, scope: Scope): LockStatus {
  try {
    const state = stateOf(scope);
    const entries = state.lock;
    if (!entries) return { state: 'none', libraries: 0, systems: [], disagreements: [] };
    const own = entries.filter(({ owner }) => owner === undefined);
    const disagreements = disagreementsOf(context, scope, state) ?? [];
    return {
      state: disagreements.length > 0 ? 'stale' : 'current',
      libraries: own.filter(({ kind }) => kind === 'library').length,
      systems: [...new Set(own.filter(({ kind }) => kind === 'haxe').map(({ source }) => source))],
      disagreements,
    };
  } catch (error) {
    return { state: 'broken', libraries: 0, systems: [], disagreements: [], problem: toFailure(error) };
  }
}
