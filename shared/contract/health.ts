export const healthCalls = {};

export type HealthEvents = Record<never, never>;
