// Preloaded into Haft, to report the most memory that it held.
process.on('exit', () => require('node:fs').writeSync(2, `\npeak kB: ${process.resourceUsage().maxRSS}\n`));
