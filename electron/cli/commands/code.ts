import type { CodeFlags } from '../actions/code';
import { action, type CommandGroup, ignoreScriptsOption, jsonOption } from './define';

const work = () => import('../actions/code');

export const codeCommands: CommandGroup = (program, host) => {
  const forTarget = (name: string, description: string) =>
    program
      .command(name)
      .description(description)
      .option('-f, --file <file>', 'the build file; by default the one that `haft mode` shows')
      .option('-t, --target <target>', 'its target; by default the active one')
      // These run no script, but still accept the flag.
      .addOption(ignoreScriptsOption().hideHelp());

  forTarget('complete', 'print the completions at a place in a Haxe file')
    .argument('<place>', 'FILE:LINE:COLUMN, from 1, in code points')
    .option('--stdin', "read the file's unsaved text from stdin")
    .addOption(jsonOption())
    .action(action(host, async (cli, place: string, flags: CodeFlags) => (await work()).complete(cli, place, flags)));

  forTarget('classpaths', 'print the class paths, in the order that the compiler searches them')
    .addOption(jsonOption())
    .action(action(host, async (cli, flags: CodeFlags) => (await work()).classPaths(cli, flags)));

  forTarget('tags', 'write a ctags file named `tags` for all the class paths').action(
    action(host, async (cli, flags: CodeFlags) => (await work()).tags(cli, flags)),
  );
};
