import type { CommandGroup } from '../define';

export const serverCommands: CommandGroup = () => undefined;
