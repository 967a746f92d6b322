import { appFiles, mainClass } from './samples';
import type { Sandbox } from './sandbox';

/** A module of five functions, a few lines apart. `words` replaces what some of them give. */
export function textModule(words: Record<string, string> = {}, lineEnd = '\n'): string {
  const functions = ['a', 'b', 'c', 'd', 'e'].flatMap((name) => [
    `\tpublic static function ${name}() {`,
    `\t\treturn "${words[name] ?? name}";`,
    '\t}',
  ]);
  return ['package h2d;', 'class Text {', ...functions, '}', ''].join(lineEnd);
}

export const textPath = 'h2d/Text.hx';
export const patchedText = `patches/heaps/${textPath}`;

const changelog = `# Changelog

## 2.0 (January 1, 2024)

* **Text**: \`e\` is louder <img src=x onerror="document.title='hit'">, thanks @someone

## 1.0.0

* The first
`;

/**
 * A project that pins `heaps` 1.0.0 and prints its five words. 2.0.0 changes `e` and its line ends; each of `later` is a
 * further version of that module.
 */
export async function patchableProject(sandbox: Sandbox, later: Record<string, string | null> = {}): Promise<string> {
  sandbox.installHaxe('4.3.6');
  const texts = { '1.0.0': textModule({}, '\r\n'), '2.0.0': textModule({ e: 'E' }), ...later };
  for (const [version, text] of Object.entries(texts)) {
    const files = {
      ...(text && { [`src/${textPath}`]: text }),
      ...(version !== '1.0.0' && { 'CHANGELOG.md': changelog }),
    };
    await sandbox.mirror.publish({ name: 'heaps', version, files });
  }
  const project = sandbox.project({
    ...appFiles('4.3.6', ['heaps']),
    'src/Main.hx': `import h2d.Text;\n${mainClass('Sys.println(Text.a() + Text.b() + Text.c() + Text.d() + Text.e());')}`,
  });
  await sandbox.haftOk(project, ['add', 'heaps#1.0.0']);
  return project;
}
