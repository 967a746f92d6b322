export const cacheCalls = {};

export type CacheEvents = Record<never, never>;
