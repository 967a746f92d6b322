import { windowsNameFault } from './windows-names';

/** An error as plain data, which survives IPC and JSON. */
export interface Failure {
  code: string;
  /** One sentence that names the thing and the cause. */
  message: string;
  /** The next step. */
  hint?: string;
}

export type Outcome<T> = { ok: true; value: T } | { ok: false; failure: Failure };

/** A failure that Haft expects and can explain. Anything else that is thrown is a bug or comes from the system. */
export class HaftError extends Error implements Failure {
  constructor(
    readonly code: string,
    message: string,
    readonly hint?: string,
  ) {
    super(message);
  }

  static from({ code, message, hint }: Failure): HaftError {
    return new HaftError(code, message, hint);
  }
}

/** Several things that have gone wrong at once. Where only one can be shown, it reads as the first. */
class SeveralFailures extends HaftError {
  constructor(
    first: Failure,
    readonly all: readonly Failure[],
  ) {
    super(first.code, first.message, first.hint);
  }
}

/** Without whatever else an object holds. */
export const toPlainFailure = ({ code, message, hint }: Failure): Failure => ({ code, message, hint });

export function throwAll(failures: readonly Failure[]): void {
  const all = failures.map(toPlainFailure);
  if (all[0]) throw new SeveralFailures(all[0], all);
}

/** For a report of all that went wrong. A cancellation is no failure, and is thrown on. */
export function failuresOf(error: unknown): Failure[] {
  if (toFailure(error).code === 'cancelled') throw cancelled();
  return error instanceof SeveralFailures ? [...error.all] : [toFailure(error)];
}

/** For work whose failure needs no word. */
export function orElse<Value, Fallback>(work: () => Value, fallback: Fallback): Value | Fallback {
  try {
    return work();
  } catch {
    return fallback;
  }
}

export const cancelled = (): HaftError => new HaftError('cancelled', 'Cancelled.');

export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | null)?.code;
  return typeof code === 'string' ? code : undefined;
}

export const errorMessage = (error: unknown): string => (error instanceof Error ? error.message : String(error));

const systemCauses: Record<string, [cause: string, hint: string]> = {
  ENOSPC: ['the disk is full', 'Free some space and try again.'],
  EDQUOT: ['the disk quota is used up', 'Free some space and try again.'],
  EFBIG: ['the file would be larger than this system allows', 'Raise the file size limit and try again.'],
  EROFS: ['it is on a read-only disk', 'Use a folder that you can write to.'],
  UNMADE: ['its folder cannot be made, as on a read-only or missing disk', 'Use a folder that you can write to.'],
  EACCES: ['permission was denied', 'Check the permissions of that path.'],
  EPERM: ['the system does not permit it', 'Check its permissions, and close programs that hold it open.'],
  EBUSY: ['another program is using it', 'Close that program and try again.'],
  ENOENT: ['it does not exist', 'Check the path.'],
  ENOTDIR: ['part of the path is a file, not a folder', 'Check the path.'],
  EISDIR: ['it is a folder, not a file', 'Check the path.'],
  EEXIST: ['something else is already there', 'Move that out of the way and try again.'],
  ELOOP: ['its links form a loop', 'Remove the link.'],
  ENAMETOOLONG: ['the name is too long', 'Use a shorter path.'],
};

/** Windows reports a name that it cannot hold as one that does not exist. */
function unfitName(error: unknown): Failure | undefined {
  const { path, dest = path } = error as { path?: string; dest?: string };
  const [, names] = /^[a-z]:\\(.+)/is.exec(dest ?? '') ?? [];
  const fault = names?.split(/[\\/]/).map(windowsNameFault).find(Boolean);
  if (!fault) return undefined;
  const message = `${dest} has a name that Windows cannot hold, since ${fault}.`;
  return { code: 'file-system', message, hint: 'Use another name.' };
}

export function toFailure(error: unknown): Failure {
  if (error instanceof HaftError) return toPlainFailure(error);
  if (error instanceof Error && error.name === 'AbortError') return toFailure(cancelled());
  const unfit = ['ENOENT', 'EINVAL'].includes(errorCode(error) ?? '') && unfitName(error);
  if (unfit) return unfit;
  // Node's recursive mkdir reports a read-only disk as a missing folder.
  const isUnmade = errorCode(error) === 'ENOENT' && (error as { syscall?: string }).syscall === 'mkdir';
  const known = systemCauses[isUnmade ? 'UNMADE' : (errorCode(error) ?? '')];
  if (known) {
    const { path = 'a file', dest } = error as { path?: string; dest?: string };
    return { code: 'file-system', message: `Could not use ${dest ?? path}: ${known[0]}.`, hint: known[1] };
  }
  return {
    code: 'unexpected',
    message: `Something went wrong in Haft: ${errorMessage(error)}`,
    hint: 'Try again. If it happens again, please report it with the verbose log.',
  };
}

/** Says which larger job an error belongs to, keeping its code and next step. */
export function during(job: string, error: unknown): HaftError {
  const failure = toFailure(error);
  if (failure.code === 'cancelled') return HaftError.from(failure);
  return HaftError.from({ ...failure, message: `${job}: ${failure.message}` });
}
