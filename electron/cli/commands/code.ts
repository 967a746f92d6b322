import type { CommandGroup } from '../define';

export const codeCommands: CommandGroup = () => undefined;
