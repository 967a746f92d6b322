import { homedir } from 'node:os';
import { type Failure, toFailure } from '../../../shared/errors';
import { withoutCacheEdit } from '../../engine/project/cache-hints';
import { layoutOf } from '../../engine/storage/layout';

/** An error as the terminal shows it. */
export const explain = (error: unknown): Failure =>
  withoutCacheEdit(layoutOf({ env: process.env, home: homedir(), platform: process.platform }), toFailure(error));
