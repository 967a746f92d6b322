export const serverCalls = {};

export type ServerEvents = Record<never, never>;
