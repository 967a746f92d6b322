import type { CommandGroup } from '../define';

export const terminalCommands: CommandGroup = (program) => {
  program.command('haxe [args...]').description('run the pinned compiler, with -lib resolved from the pins');
};
