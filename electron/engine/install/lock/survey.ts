import pLimit from 'p-limit';
import { cancelled, type Failure, toFailure } from '../../../../shared/errors';
import { downloadKey, type LockEntry } from '../../../../shared/lock';
import { expectationIn } from '../../project/lock-file';
import type { Context } from '../../storage/context';
import type { Arrival } from '../../system/contents/record';
import { type Job, logFailure } from '../../system/job';
import { isUnderWay } from '../scripts/running-scripts';
import { passOf, rememberPasses } from './checked';
import { type Subject, subjectsOfScript } from './subjects';
import { cachedPlace, checksAtOnce, type Vouching, vouchFor } from './vouch';

export interface Vouched {
  subject: Subject;
  contents: string;
  /** Absent where the lock's word was taken. */
  arrival?: Arrival;
}

export interface SurveyOptions extends Pick<Vouching, 'trust'> {
  project: string;
  /** What is locked already. A download or a copy that says otherwise is refused. */
  entries: readonly LockEntry[];
  /** Downloads what is missing even if it is locked already. */
  needsFiles?: boolean;
}

/** Vouches for these subjects, and for what their scripts download, all at once. One failure does not stop the rest. */
export async function surveyContents(
  context: Context,
  subjects: readonly Subject[],
  { signal, log }: Job,
  { project, entries, needsFiles, trust }: SurveyOptions,
): Promise<{ vouched: Vouched[]; failures: Failure[] }> {
  const vouched: Vouched[] = [];
  const failures = new Map<string, Failure>();
  const arrivals = new Map<string, Promise<Arrival>>();
  const visited = new Set<string>();
  const limit = pLimit(checksAtOnce);
  const visit = async (subject: Subject): Promise<void> => {
    const { lockable, place } = subject;
    const key = `${place?.folder} ${downloadKey(lockable)}`;
    const visitKey = `${lockable.owner} ${lockable.name} ${key}`;
    if (visited.has(visitKey)) return;
    visited.add(visitKey);
    const expected = expectationIn(project, entries, lockable);
    const isAtHand = place && cachedPlace(subject) && !isUnderWay(context.host.env, place.folder);
    if (expected && !needsFiles && !isAtHand) return void vouched.push({ subject, contents: expected.contents });
    try {
      const vouching = arrivals.get(key) ?? limit(() => vouchFor(context, subject, { expected, signal, trust }));
      arrivals.set(key, vouching);
      const arrival = await vouching;
      vouched.push({ subject, contents: arrival.contents, arrival });
    } catch (error) {
      const failure = toFailure(error);
      // The script may not need it, and the project cannot mend it.
      if (lockable.owner === undefined || failure.code.endsWith('-mismatch')) failures.set(key, failure);
      else if (!signal.aborted) {
        const message = `What the script of ${lockable.owner} may download is not all covered. ${failure.message}`;
        logFailure(log, { code: failure.code, message }, 'warning');
      }
      return;
    }
    if (place) await Promise.all(subjectsOfScript(context, subject, place.folder).map(visit));
  };
  await Promise.all(subjects.map(visit));
  if (signal.aborted) throw cancelled();
  const checked = vouched.flatMap(({ subject, contents, arrival }) => {
    const place = arrival && cachedPlace(subject);
    return place ? [[place.folder, passOf(place.folder, contents)] as const] : [];
  });
  rememberPasses({ layout: context.layout, folder: project }, new Map(checked));
  return { vouched, failures: [...failures.values()] };
}
