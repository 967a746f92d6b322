// Preloaded into Haft, to report the most memory that it held.
const { existsSync, readFileSync, writeSync } = require('node:fs');

// On Linux, maxRSS starts at what the parent held when it forked.
const status = '/proc/self/status';
const peak = () =>
  existsSync(status) ? /VmHWM:\s*(\d+)/.exec(readFileSync(status, 'utf8'))[1] : process.resourceUsage().maxRSS;

process.on('exit', () => writeSync(2, `\npeak kB: ${peak()}\n`));
