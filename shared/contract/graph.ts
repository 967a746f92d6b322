export const graphCalls = {};

export type GraphEvents = Record<never, never>;
