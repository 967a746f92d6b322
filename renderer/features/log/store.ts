import { useEffect } from 'react';
import { create } from 'zustand';
import { partKey } from '../../../shared/parts';
import { call, on } from '../../app/engine';
import { attempt, copyText } from '../../app/notices';
import { shownPartOf, useShownPart } from '../../state/parts';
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

/** By default, that of the part on show. */
export function logOf(project: string, part = shownPartOf(project)): LogBuffer {
  const buffer = buffers.get(partKey(project, part)) ?? new LogBuffer();
  buffers.set(partKey(project, part), buffer);
  return buffer;
}

export function useIsLogEmpty(project: string): boolean {
  const part = useShownPart(project);
  return useLog(() => logOf(project, part).lines.length === 0);
}

export function clearLog(project: string, part = ''): void {
  buffers.delete(partKey(project, part));
  located.clear();
  noteChange();
}

/** For the user's own Clear, which a reload must not take back. */
export function discardLog(project: string): void {
  const part = shownPartOf(project);
  clearLog(project, part);
  attempt(call('log.clear', { project, part }));
}

/** The real file behind a name in the log. Many lines name the same one, so it is asked for once. */
export function locate(project: string, file: string): Promise<string | undefined> {
  const part = shownPartOf(project);
  const key = `${partKey(project, part)}\n${file}`;
  const answer = located.get(key) ?? call('build.locate', { project, part, file }).catch(() => undefined);
  located.set(key, answer);
  return answer;
}

export const copyLog = (buffer: LogBuffer): Promise<void> => copyText(buffer.toText(), 'the log');

/** The lines that match the search, and the current one of them. */
export function useMatches(buffer: LogBuffer): { total: number; position: number; line?: number; isComplete: boolean } {
  const { query, matchNumber } = useLog();
  const { matches, isComplete } = buffer.find(query);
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
  on('log.appended', ({ project, part, lines, isWhole }) => {
    if (isWhole) clearLog(project, part);
    logOf(project, part).append(lines);
    if (isRedrawDue) return;
    isRedrawDue = true;
    setTimeout(() => {
      isRedrawDue = false;
      noteChange();
    }, redrawMilliseconds);
  });
  attempt(call('log.replay', {}));
}
