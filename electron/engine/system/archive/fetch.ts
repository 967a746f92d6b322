import { join } from 'node:path';
import type { Host } from '../host';
import type { HttpClient, RequestOptions } from '../http/client';
import type { Progress } from '../tasks';
import { type UnpackOptions, unpack } from './unpack';
import { startThreads } from './zip/threads';

const largeZipBytes = 2e6;

export interface FetchOptions
  extends Pick<RequestOptions, 'authorization'>,
    Pick<UnpackOptions, 'chooseRoot' | 'hashes'> {
  scratch: string;
  progress: Progress;
}

/** Downloads and unpacks an archive inside `scratch`, and gives the root of its contents. */
export async function fetchArchive(
  { http, host }: { http: HttpClient; host: Pick<Host, 'platform' | 'distFolder'> },
  address: string,
  options: FetchOptions,
): Promise<string> {
  const { scratch, progress, authorization, chooseRoot, hashes } = options;
  const { platform, distFolder } = host;
  const file = join(scratch, 'archive');
  let isForeseen = !/\.zip($|\?)/.test(address);
  const bytes: Progress['bytes'] = (done, total) => {
    if (!isForeseen && (total ?? done) > largeZipBytes) {
      isForeseen = true;
      startThreads(distFolder);
    }
    progress.bytes(done, total);
  };
  await http.download(address, file, { ...progress, bytes }, { authorization });
  progress.step('Unpacking');
  const { signal } = progress;
  return unpack(file, join(scratch, 'unpacked'), { address, platform, distFolder, chooseRoot, hashes, signal });
}
