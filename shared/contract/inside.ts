export const insideCalls = {};
