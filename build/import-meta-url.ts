import { pathToFileURL } from 'node:url';

/** Stands in for `import.meta.url` in libraries that are bundled as CommonJS. */
export const importMetaUrl = pathToFileURL(__filename).href;
