import { basename } from 'node:path';
import type { Advice } from '../../../../shared/contract/builds';
import { splitLines } from '../../../../shared/hxml';
import type { FailedBuild } from '../advice/failed-build';
import { isOwnFile, librariesBlamed, libraryAt, sourceOf, sourceWithImports } from '../advice/failed-build';
import { isSyntaxError } from '../advice/syntax';

// How far a failed attempt got, and whether another could get further.

/** The compiler parses, then loads types, and last checks the code of their fields. */
function stageOf(failed: FailedBuild): number {
  const [error] = failed.errors;
  if (failed.failure) return 0;
  if (!error?.place || isSyntaxError(error)) return 1;
  const line = splitLines(sourceOf(error.place.file))[(error.place.line ?? 0) - 1] ?? '';
  const isInField = !/^\s*(import|using|class|@:)/.test(line) && line.trim() !== '';
  return isOwnFile(failed, error.place.file) && isInField ? 3 : 2;
}

export const signatureOf = ({ errors: [error], pins }: FailedBuild): string =>
  // A library's folder names its version.
  `${error?.place && basename(error.place.file)}:${libraryAt({ pins }, error?.place?.file) ? '' : error?.place?.line} ${error?.message}`;

export function getsFurther(failed: FailedBuild, than: FailedBuild): boolean {
  const [place, other] = [failed, than].map(({ errors }) => errors[0]?.place);
  const isSameFile = place && other && place.file === other.file;
  const lead = isSameFile ? (place.line ?? 0) - (other.line ?? 0) || (place.column ?? 0) - (other.column ?? 0) : 0;
  const said = ({ errors }: FailedBuild) => errors.map(({ message }) => message);
  // A smaller number of errors may mean only that the compiler gave up sooner.
  const fewer = Number(
    said(failed).length < said(than).length && said(failed).every((message) => said(than).includes(message)),
  );
  return (stageOf(failed) - stageOf(than) || fewer || lead) > 0;
}

/** How many attempts may end in this very error before it counts as the project's own fault. */
export function patienceFor(failed: FailedBuild, advice?: Advice): number {
  const [error] = failed.errors;
  if (failed.failure || advice?.code === 'stale-asset' || advice?.code === 'not-pinned') return 3;
  if (!isOwnFile(failed, error?.place?.file) || librariesBlamed(failed).length > 0) return 12;
  const source = sourceWithImports(error.place.file);
  // Only these let a name without a package come from a library, or from the compiler's version.
  const isOpen = /\b(extends|implements)\b|@:build|#if|\bimport\s+[\w.]+\.(\*|[a-z]\w*\s*;)/.test(source);
  if (/^Unknown identifier : [a-z_]/.test(error.message) && !isOpen) return 1;
  return isSyntaxError(error) || !isOpen ? 3 : 6;
}
