// Runs on Windows' Node, and starts programs for the tests: under Wine, Node cannot use the pipes of a Linux process.
const { spawn } = require('node:child_process');
const { writeFileSync } = require('node:fs');
const { createServer } = require('node:http');
const { json } = require('node:stream/consumers');

const children = new Map();

const server = createServer(async (request, response) => {
  const { id, program, args, input, ...options } = await json(request);
  if (request.url === '/environment') return response.end(JSON.stringify(process.env));
  if (request.url === '/kill') return response.end(JSON.stringify(children.get(id)?.kill() ?? false));
  const result = { code: null, stdout: '', stderr: '' };
  const child = spawn(program, args, options);
  children.set(id, child);
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      result[name] += text;
    });
  }
  child.stdin.on('error', () => undefined).end(input);
  child.on('error', (error) => {
    result.stderr += error.code;
  });
  child.on('close', (code) => response.end(JSON.stringify({ ...result, code })));
});
server.listen(0, '127.0.0.1', () => writeFileSync(process.argv[2], `${server.address().port}\n`));
