import type { ChangeKind } from '../../../shared/pins/changes';
import type { Tone } from '../../ui/Badge';

export const changeTones: Record<ChangeKind, Tone> = {
  added: 'success',
  removed: 'danger',
  upgrade: 'info',
  downgrade: 'warning',
  commit: 'info',
  source: 'special',
  edited: 'neutral',
};

const markTones: Record<string, Tone> = {
  ready: 'success',
  missing: 'warning',
  linked: 'special',
  patched: 'accent',
  unused: 'neutral',
  cycle: 'special',
  clash: 'warning',
};

/** For a state, or a word from `marksOf`. */
export const toneOfMark = (mark: string): Tone => markTones[mark] ?? 'danger';
