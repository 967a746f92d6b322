import type { CommandGroup } from '../define';

export const cacheCommands: CommandGroup = () => undefined;
