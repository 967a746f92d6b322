import { useEffect } from 'react';
import { create } from 'zustand';
import { call, on } from '../../app/engine';
import { attempt, copyText } from '../../app/notices';
import { LogBuffer } from './buffer';

const buffers = new Map<string, LogBuffer>();
const located = new Map<string, Promise<string | undefined>>();

interface LogState {
  /** Rises whenever any buffer changes. */
  revision: number;
  query: string;
  /** Which match is current. */
  matchNumber: number;
}

export const useLog = create<LogState>(() => ({ revision: 0, query: '', matchNumber: 0 }));

const noteChange = () => useLog.setState(({ revision }) => ({ revision: revision + 1 }));

export function logOf(project: string): LogBuffer {
  const buffer = buffers.get(project) ?? new LogBuffer();
  buffers.set(project, buffer);
  return buffer;
}

export const useIsLogEmpty = (project: string): boolean => useLog(() => logOf(project).lines.length === 0);

export function clearLog(project: string): void {
  buffers.delete(project);
  located.clear();
  noteChange();
}

/** For the user's own Clear, which a reload must not take back. */
export function discardLog(project: string): void {
  clearLog(project);
  attempt(call('log.clear', { project }));
}

/** The real file behind a name in the log. Many lines name the same one, so it is asked for once. */
export function locate(project: string, file: string): Promise<string | undefined> {
  const key = `${project}\n${file}`;
  const answer = located.get(key) ?? call('build.locate', { project, file }).catch(() => undefined);
  located.set(key, answer);
  return answer;
}

export const copyLog = (project: string): Promise<void> => copyText(logOf(project).toText(), 'the log');

/** The lines that match the search, and the current one of them. */
export function useMatches(project: string): { total: number; position: number; line?: number; isComplete: boolean } {
  const { query, matchNumber } = useLog();
  const { matches, isComplete } = logOf(project).find(query);
  useEffect(() => {
    if (isComplete) return;
    const nextStep = setTimeout(noteChange);
    return () => clearTimeout(nextStep);
  });
  const total = matches.length;
  const position = total === 0 ? 0 : ((matchNumber % total) + total) % total;
  return { total, position, line: matches[position], isComplete };
}

const redrawMilliseconds = 30;

export function listenToLog(): void {
  // A flood arrives faster than it can be drawn, so several batches share one redraw.
  let isRedrawDue = false;
  on('log.appended', ({ project, lines, isWhole }) => {
    if (isWhole) buffers.delete(project);
    logOf(project).append(lines);
    if (isRedrawDue) return;
    isRedrawDue = true;
    setTimeout(() => {
      isRedrawDue = false;
      noteChange();
    }, redrawMilliseconds);
  });
  attempt(call('log.replay', {}));
}
