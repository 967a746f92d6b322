import { errorCode, HaftError, toFailure } from '../../../shared/errors';
import type { UrlSource } from '../../../shared/pins/source';
import { fetchArchive } from '../system/archive/fetch';
import { escapeForFolder, type SourceDriver } from './driver';

export const url: SourceDriver<UrlSource> = {
  pin: async (_, source) => source,
  fetch: (context, source, request) =>
    fetchArchive(context, source.url, request).catch((error) => {
      if (errorCode(error) !== 'not-an-archive') throw error;
      const hint =
        'Use the address of a .zip or .tar.gz file, or a source such as gh:OWNER/REPO. A login page may also be in the way.';
      throw HaftError.from({ ...toFailure(error), hint });
    }),
  cacheTail: (source) => escapeForFolder(source.url),
  fallbackName: () => 'untitled',
};
