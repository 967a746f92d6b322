import * as zod from 'zod/mini';
import { defineCall, project } from './call';
import type { ChangeRequest } from './libraries';

export interface Finding {
  /** Stays the same from one examination to the next. */
  id: string;
  severity: 'error' | 'warning' | 'info';
  /** What is wrong, and why. */
  message: string;
  hint: string;
  /** What a repair would do, where one is safe. */
  repair?: string;
  /** Another way out, which changes the project and so has a preview. */
  offer?: { title: string; request: ChangeRequest };
}

export interface HealthCheck {
  title: string;
  /** What was seen, for when there are no findings. */
  summary: string;
  findings: Finding[];
}

export const healthCalls = {
  /** Without a project, only the machine is examined. */
  'health.examine': defineCall({ project: zod.optional(project) }).returns<HealthCheck[]>(),
  /** Repairs a finding of the latest examination. */
  'health.repair': defineCall({ id: zod.string() }).returns(),
};

export type HealthEvents = Record<never, never>;
