import { create } from 'zustand';
import { type Failure, toFailure } from '../../shared/errors';

export interface Notice {
  tone: 'success' | 'warning' | 'danger';
  message: string;
  hint?: string;
  /** The failure's code, where it reports one. */
  code?: string;
  /** What it is about. It leaves once that has gone well. */
  topic?: string;
  action?: { title: string; run(): unknown };
}

const successMilliseconds = 5000;
const mostNotices = 3;

export const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }));

export function dismiss(notice: Notice): void {
  useNotices.setState(({ notices }) => ({ notices: notices.filter((other) => other !== notice) }));
}

/** For a failure that has been put right. */
export function dismissFailure(codeOrTopic: string): void {
  const isAbout = ({ code, topic }: Notice) => code === codeOrTopic || topic === codeOrTopic;
  if (useNotices.getState().notices.some(isAbout))
    useNotices.setState(({ notices }) => ({ notices: notices.filter((notice) => !isAbout(notice)) }));
}

/** A success leaves by itself; anything else stays until it is dismissed. */
export function notify(notice: Notice): void {
  const stays = (other: Notice) => other.message !== notice.message && other.tone !== 'success';
  useNotices.setState(({ notices }) => ({ notices: [...notices.filter(stays), notice].slice(-mostNotices) }));
  if (notice.tone === 'success') setTimeout(() => dismiss(notice), successMilliseconds * (notice.action ? 2 : 1));
}

export function notifyFailure({ code, message, hint }: Failure, tone: Notice['tone'] = 'danger'): void {
  if (code !== 'cancelled') notify({ tone, message, hint, code });
}

/** Waits for something that the user asked for, and shows its failure instead of throwing it. */
export async function attempt<Value>(
  work: Promise<Value> | (() => Value | Promise<Value>),
): Promise<Value | undefined> {
  try {
    return await (typeof work === 'function' ? work() : work);
  } catch (error) {
    notifyFailure(toFailure(error));
    return undefined;
  }
}

export async function copyText(text: string, what: string): Promise<void> {
  await attempt(
    navigator.clipboard.writeText(text).then(() => notify({ tone: 'success', message: `Copied ${what}.` })),
  );
}
