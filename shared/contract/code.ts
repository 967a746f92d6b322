export const codeCalls = {};

export type CodeEvents = Record<never, never>;
