import type { Files } from './files';

export const haxerc = (version: string, resolveLibs = 'scoped'): string =>
  JSON.stringify({ version, resolveLibs }, null, 2);

export interface SampleLibrary {
  name: string;
  version: string;
  dependencies?: Record<string, string>;
  /** When it was published, as YYYY-MM-DD. */
  day?: string;
  /** More fields for haxelib.json. */
  manifest?: Record<string, unknown>;
  files?: Files;
}

/** `my_lib` has the class `Mylib`. */
export const classOf = (name: string): string =>
  name.replace(/[\W_]/g, '').replace(/^./, (letter) => letter.toUpperCase());

/** A real library whose class has `describe()`, which gives its name and version. */
export function libraryFiles({ name, version, dependencies = {}, manifest, files }: SampleLibrary): Files {
  const about = { license: 'MIT', description: `The ${name} library`, releasenote: `Notes for ${version}` };
  return {
    'haxelib.json': JSON.stringify({ name, version, ...about, classPath: 'src', dependencies, ...manifest }),
    [`src/${classOf(name)}.hx`]: `class ${classOf(name)} {\n\tpublic static function describe():String return "${name} ${version}";\n}\n`,
    ...files,
  };
}

/** A pin as lix writes it; by default of a library on lib.haxe.org. */
export function pinText(
  name: string,
  version: string,
  options: { dependencies?: string[]; url?: string; tail?: string } = {},
): string {
  const { dependencies = [], url = `haxelib:/${name}#${version}`, tail = 'haxelib' } = options;
  const into = `${name}/${version}/${tail}`;
  return [
    `# @install: lix --silent download "${url}" into ${into}`,
    ...dependencies.map((dependency) => `-lib ${dependency}`),
    `-cp \${HAXE_LIBCACHE}/${into}/src`,
    `-D ${name}=${version}`,
  ].join('\n');
}

export const mainClass = (body: string): string => `class Main {\n\tstatic function main() {\n\t\t${body}\n\t}\n}\n`;

/** A project whose build prints the compiler's version, and a line from each library. */
export function appFiles(version: string, libraries: string[] = []): Files {
  const lines = libraries.map((name) => `Sys.println("uses " + ${classOf(name)}.describe());`);
  return {
    '.haxerc': haxerc(version),
    'build.hxml': ['-cp src', ...libraries.map((name) => `-lib ${name}`), '-main Main', '--interp', ''].join('\n'),
    'src/Main.hx': mainClass(
      ['Sys.println("Compiled by Haxe " + haxe.macro.Compiler.getDefine("haxe"));', ...lines].join('\n\t\t'),
    ),
  };
}
