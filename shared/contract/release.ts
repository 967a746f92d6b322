export const releaseCalls = {};

export type ReleaseEvents = Record<never, never>;
