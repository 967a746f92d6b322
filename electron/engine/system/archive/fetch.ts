import { join } from 'node:path';
import type { HttpClient, RequestOptions } from '../http/client';
import type { Progress } from '../tasks';
import { type UnpackOptions, unpack } from './unpack';

export interface FetchOptions
  extends Pick<RequestOptions, 'authorization'>,
    Pick<UnpackOptions, 'platform' | 'chooseRoot'> {
  scratch: string;
  progress: Progress;
}

/** Downloads and unpacks an archive inside `scratch`, and gives the root of its contents. */
export async function fetchArchive(http: HttpClient, address: string, options: FetchOptions): Promise<string> {
  const { scratch, progress, authorization, platform, chooseRoot } = options;
  const file = join(scratch, 'archive');
  await http.download(address, file, progress, { authorization });
  progress.step('Unpacking');
  return unpack(file, join(scratch, 'unpacked'), { address, platform, chooseRoot, signal: progress.signal });
}
