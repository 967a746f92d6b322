import type { CommandGroup } from '../define';

export const pluginCommands: CommandGroup = () => undefined;
