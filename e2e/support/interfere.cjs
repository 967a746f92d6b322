// Preloaded into Haft to make its Nth change to the disk go wrong. INTERFERE is `kill:N`, `CODE:N`, or `count`.
const fs = require('node:fs');

const [fault, at] = process.env.INTERFERE.split(':');
const { writeSync } = fs;
let changes = 0;

function step(path, isRemoval) {
  changes += 1;
  if (fault === 'count' || changes !== Number(at)) return;
  if (fault === 'kill') process.kill(process.pid, 'SIGKILL');
  // A full disk does not stop a removal.
  if (!isRemoval) throw Object.assign(new Error(fault), { code: fault, syscall: 'write', path: String(path) });
}

function intercept(owner, name, isAsync) {
  const original = owner[name];
  const isRemoval = /^(rm|unlink)/.test(name);
  const changed = (...args) => {
    if (!(name === 'writeSync' && args[0] < 3)) step(args[0], isRemoval);
    return original.apply(owner, args);
  };
  owner[name] = isAsync ? async (...args) => changed(...args) : changed;
}

for (const name of ['mkdir', 'rename', 'rm', 'rmdir', 'writeFile', 'open']) intercept(fs.promises, name, true);
for (const name of ['mkdirSync', 'renameSync', 'rmSync', 'rmdirSync', 'writeFileSync', 'writeSync'])
  intercept(fs, name, false);
if (fault === 'count') process.on('exit', () => writeSync(2, `\nchanges: ${changes}\n`));
