export const pluginSettings = {};
