import { Argument, Option } from 'commander';
import type { BuildFlags } from '../actions/builds';
import { action, type CommandGroup, ignoreScriptsOption, jsonOption } from './define';

const work = () => import('../actions/builds');
const fileHelp = 'an hxml, Lime or Flow file; by default the one that `haft mode` shows';
const operandsHelp = `[file] [-- arguments]: ${fileHelp}, and the program's arguments`;

export const buildCommands: CommandGroup = (program, host) => {
  const compiling = (name: string, description: string) =>
    program
      .command(name)
      .description(description)
      .option('-t, --target <target>', "one target of an hxml file, by number or platform; or Lime's or Flow's target")
      .option('--debug', 'build with debug information')
      .option('--extra <arguments>', 'more arguments for the compiler, such as "-D fast"')
      .addOption(ignoreScriptsOption());

  compiling('build', 'build with the pinned compiler and libraries, downloading them if need be')
    .argument('[file]', fileHelp)
    .option('--haxe <versions>', 'try each of these versions, such as 4.2.5,4.3.6, and leave the pin alone')
    .addOption(new Option('--clean', 'for Lime and Flow: delete the output instead').conflicts(['haxe', 'update']))
    .addOption(new Option('--update', "for Lime: update the output's assets instead").conflicts('haxe'))
    .addOption(jsonOption())
    .action(
      action(host, async (cli, file: string | undefined, flags: BuildFlags) => (await work()).build(cli, file, flags)),
    );

  compiling('run', 'build, then run the output, or serve it if it is for a browser')
    .argument('[operands...]', operandsHelp)
    .usage('[options] [file] [-- arguments]')
    .action(
      action(host, async (cli, operands: string[], flags: BuildFlags) => (await work()).run(cli, operands, flags)),
    );

  compiling('watch', 'build after each change, with a warm compiler')
    .argument('[operands...]', operandsHelp)
    .usage('[options] [file] [-- arguments]')
    .option('--run', 'restart the program, or reload the preview, after each build')
    .option('--cold', 'build without the compilation server')
    .option('--path <path>', 'also watch this file or folder; may be repeated', (path, paths: string[] = []) => [
      ...paths,
      path,
    ])
    .action(
      action(host, async (cli, operands: string[], flags: BuildFlags) => (await work()).watch(cli, operands, flags)),
    );

  compiling('check', 'find calls that lose `this` on Neko')
    .argument('[file]', fileHelp)
    .addOption(jsonOption())
    .action(
      action(host, async (cli, file: string | undefined, flags: BuildFlags) => (await work()).check(cli, file, flags)),
    );

  program
    .command('mode')
    .description('show or set how the build file is chosen')
    .addArgument(new Argument('[mode]', 'search upwards from here, or pin one file').choices(['default', 'project']))
    .argument('[file]', 'the file to pin')
    .addOption(jsonOption())
    .action(
      action(host, async (cli, mode: 'default' | 'project' | undefined, file: string | undefined, flags: BuildFlags) =>
        (await work()).mode(cli, mode, file, flags.json),
      ),
    );
};
