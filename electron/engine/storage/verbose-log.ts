import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { maskSecrets } from '../../../shared/secrets';
import type { Layout } from './layout';

const rotateAtBytes = 2e6;

export const verboseLogFile = (layout: Layout): string => join(layout.haftHome, 'haft.log');

export function appendToVerboseLog(file: string, message: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    if ((statSync(file, { throwIfNoEntry: false })?.size ?? 0) > rotateAtBytes) renameSync(file, `${file}.old`);
    appendFileSync(file, `${new Date().toISOString()} ${maskSecrets(message)}\n`);
  } catch {
    // Logging must never be what makes work fail.
  }
}
