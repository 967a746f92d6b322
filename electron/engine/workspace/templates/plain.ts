import { lines, type Template } from './template';

const greeting = `'Hello from Haxe \${haxe.macro.Compiler.getDefine("haxe")}'`;

const program = (target: string, ...body: string[]) => ({
  'build.hxml': lines('-cp src', '-main Main', target),
  'src/Main.hx': lines('class Main {', '\tstatic function main() {', ...body.map((line) => `\t\t${line}`), '\t}', '}'),
});

export const js: Template = {
  libraries: [],
  files: () => ({
    ...program(
      '-js bin/main.js',
      `var greeting = ${greeting};`,
      'trace(greeting);',
      'if (js.Browser.supported)',
      '\tjs.Browser.document.body.textContent = greeting;',
    ),
    'index.html': lines(
      '<!doctype html>',
      '<meta charset="utf-8">',
      '<title>Haxe</title>',
      '<body>',
      '<script src="bin/main.js"></script>',
    ),
    '.gitignore': '/bin\n',
  }),
};

export const neko: Template = {
  libraries: [],
  files: () => ({ ...program('-neko bin/main.n', `Sys.println(${greeting});`), '.gitignore': '/bin\n' }),
};

export const interp: Template = { libraries: [], files: () => program('--interp', `Sys.println(${greeting});`) };
