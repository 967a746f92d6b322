import { parentPort } from 'node:worker_threads';
import { type Batch, writeBatch } from './batch';

// The entry of dist/unzip.cjs. Electron would take a library's .asar file for a folder.
Object.assign(process, { noAsar: true });

parentPort?.on('message', (batch: Batch) => parentPort?.postMessage(writeBatch(batch)));
