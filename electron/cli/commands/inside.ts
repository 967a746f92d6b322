import type { CommandGroup } from './define';

export const declare: CommandGroup = () => {};
