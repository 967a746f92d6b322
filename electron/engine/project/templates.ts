import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { TemplateName } from '../../../shared/contract/projects';
import { HaftError } from '../../../shared/errors';
import { isFile } from '../system/paths';

const mainClass = (body: string) => `class Main {\n\tstatic function main() {\n\t\t${body}\n\t}\n}\n`;
const greeting = `'Hello from Haxe \${haxe.macro.Compiler.getDefine("haxe")}'`;
const buildFile = (...lines: string[]) => `${['-cp src', '-main Main', ...lines].join('\n')}\n`;

const templates: Record<TemplateName, Record<string, string>> = {
  js: {
    'build.hxml': buildFile('-js bin/main.js'),
    'src/Main.hx': mainClass(
      `var greeting = ${greeting};\n\t\ttrace(greeting);\n\t\tif (js.Browser.supported)\n\t\t\tjs.Browser.document.body.textContent = greeting;`,
    ),
    'index.html':
      '<!doctype html>\n<meta charset="utf-8">\n<title>Haxe</title>\n<body>\n<script src="bin/main.js"></script>\n',
    '.gitignore': '/bin\n',
  },
  neko: {
    'build.hxml': buildFile('-neko bin/main.n'),
    'src/Main.hx': mainClass(`Sys.println(${greeting});`),
    '.gitignore': '/bin\n',
  },
  interp: { 'build.hxml': buildFile('--interp'), 'src/Main.hx': mainClass(`Sys.println(${greeting});`) },
};

/** Writes a starter project into `folder`. It refuses rather than overwrite a file. */
export async function writeTemplate(folder: string, template: TemplateName): Promise<void> {
  const files = Object.entries(templates[template]);
  const taken = files.map(([name]) => join(folder, name)).filter(isFile);
  const clash = taken.find((file) => !file.endsWith('.gitignore'));
  if (clash) throw new HaftError('file-exists', `${clash} already exists.`, 'Start the project in an empty folder.');
  for (const [name, text] of files) {
    const file = join(folder, name);
    await mkdir(dirname(file), { recursive: true });
    if (!taken.includes(file)) await writeFile(file, text, { flag: 'wx' });
  }
}
