export const buildSettings = {};
