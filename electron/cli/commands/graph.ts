import type { CommandGroup } from '../define';

export const graphCommands: CommandGroup = () => undefined;
