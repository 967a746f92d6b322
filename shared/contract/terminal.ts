export const terminalCalls = {};

export type TerminalEvents = Record<never, never>;
