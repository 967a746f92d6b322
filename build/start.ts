import { launch } from './launch';

// npm runs scripts in the checkout, but a folder on the command line is meant from where npm was called.
process.chdir(process.env.INIT_CWD ?? '.');
process.exitCode = await launch(process.argv.slice(2), process.env);
