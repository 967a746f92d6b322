import { basename, dirname, join } from 'node:path';
import { countOf } from '../../../../shared/problems/reader';
import { ancestors, isFile } from '../../system/paths';
import type { FailedBuild } from '../advice/failed-build';
import { isOwnFile, librariesBlamed, libraryAt, sourceOf } from '../advice/failed-build';
import { isSyntaxError } from '../advice/syntax';

// How far a failed attempt got, and whether another could get further.

function stageOf(failed: FailedBuild): number {
  const [error] = failed.errors;
  if (failed.failure) return 0;
  if (!error?.place || isSyntaxError(error)) return 1;
  return isOwnFile(failed, error.place.file) ? 3 : 2;
}

export const signatureOf = ({ errors: [error], pins }: FailedBuild): string =>
  // A library's folder names its version.
  `${error?.place && basename(error.place.file)}:${libraryAt({ pins }, error?.place?.file) ? '' : error?.place?.line} ${error?.message}`;

export function getsFurther(failed: FailedBuild, than: FailedBuild): boolean {
  const [place, other] = [failed, than].map(({ errors }) => errors[0]?.place);
  const amount = ({ errors }: FailedBuild) => countOf(errors, 'error');
  const isSameFile = place && other && place.file === other.file;
  const lead = isSameFile ? (place.line ?? 0) - (other.line ?? 0) || (place.column ?? 0) - (other.column ?? 0) : 0;
  return (stageOf(failed) - stageOf(than) || amount(than) - amount(failed) || lead) > 0;
}

/** How many attempts may end in this very error before it counts as the project's own fault. */
export function patienceFor(failed: FailedBuild): number {
  const [error] = failed.errors;
  if (failed.failure) return 3;
  if (!isOwnFile(failed, error?.place?.file) || librariesBlamed(failed).length > 0) return 12;
  const source = sourceOf(error.place.file);
  const hasImportFile = ancestors(dirname(error.place.file)).some((folder) => isFile(join(folder, 'import.hx')));
  // Only these let a name without a package come from a library, or from the compiler's version.
  const isOpen =
    hasImportFile || /\b(extends|implements)\b|@:build|#if|\bimport\s+[\w.]+\.(\*|[a-z]\w*\s*;)/.test(source);
  if (/^Unknown identifier : [a-z_]/.test(error.message) && !isOpen) return 1;
  return isSyntaxError(error) || !isOpen ? 3 : 6;
}
