import type { CommandGroup } from '../define';

export const healthCommands: CommandGroup = () => undefined;
