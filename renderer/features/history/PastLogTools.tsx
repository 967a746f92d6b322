import { create } from 'zustand';
import { LogBuffer, LogTools } from '../log/public';

/** The log of the build that is chosen. */
export const usePastLog = create(() => new LogBuffer());

export const PastLogTools = () => <LogTools buffer={usePastLog()} />;
