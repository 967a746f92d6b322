export const pluginCalls = {};

export type PluginEvents = Record<never, never>;
