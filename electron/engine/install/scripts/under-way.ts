import type { Hook } from '../../../../shared/contract/tasks';
import { digestOf } from '../../system/digest';
import type { Environment } from '../../system/environment';

/** What the Hafts above this one are in the middle of: their scripts, the libraries those prepare, and their locks. */
const underWayVariable = 'HAFT_UNDER_WAY';

export const scriptKey = ({ folder, command, location = '' }: Hook): string => `${folder}\n${command}\n${location}`;

/** Whether this Haft was started by that script, by a script of that library's folder, or under that lock. */
export const isUnderWay = (env: Environment, key: string): boolean =>
  env[underWayVariable]?.includes(digestOf(key)) ?? false;

export const withUnderWay = (env: Environment, keys: readonly string[]): Environment => ({
  ...env,
  [underWayVariable]: [env[underWayVariable], ...keys.map((key) => digestOf(key))].filter(Boolean).join(','),
});

export const isInScript = (env: Environment): boolean => Boolean(env[underWayVariable]);
