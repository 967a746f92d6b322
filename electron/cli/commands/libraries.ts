import type { CommandGroup } from '../define';

export const libraryCommands: CommandGroup = () => undefined;
