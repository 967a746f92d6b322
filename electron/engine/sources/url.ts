import type { UrlSource } from '../../../shared/pins/source';
import { fetchArchive } from '../system/archive/fetch';
import { escapeForFolder, type SourceDriver } from './driver';

export const url: SourceDriver<UrlSource> = {
  pin: async (_, source) => source,
  fetch: (context, source, request) => fetchArchive(context, source.url, request),
  cacheTail: (source) => escapeForFolder(source.url),
  fallbackName: () => 'untitled',
};
