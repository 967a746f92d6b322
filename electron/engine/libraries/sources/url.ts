import type { UrlSource } from '../../../../shared/pins/source';
import { fetchArchive } from '../../system/archive/fetch';
import { escapeForFolder, type SourceDriver } from './driver';

export const url: SourceDriver<UrlSource> = {
  pin: async (_, source) => source,
  fetch: (context, source, request) =>
    fetchArchive(context.http, source.url, { ...request, platform: context.host.platform }),
  cacheTail: (source) => escapeForFolder(source.url),
  fallbackName: () => 'untitled',
};
