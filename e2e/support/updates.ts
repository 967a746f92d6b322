import type { Files } from './files';
import { appFiles, classOf, pinText } from './samples';
import type { Sandbox } from './sandbox';

const classWith = (name: string, body: string): Files => ({
  [`src/${classOf(name)}.hx`]: `class ${classOf(name)} {\n${body}\n}`,
});

const describing = (text: string) => `public static function describe():String return ${text};`;

/**
 * A project whose libraries all have a version 2.0.0. `fine` brings a new dependency, `broken` loses a function, and
 * `left` and `right` build only together, though neither manifest says so.
 */
export async function updatableProject(sandbox: Sandbox, haxe = '4.3.6'): Promise<string> {
  const { mirror } = sandbox;
  sandbox.installHaxe(haxe);
  const names = ['broken', 'fine', 'left', 'right'];
  const pair = (version: string, field: string) => ({
    left: classWith('left', describing(`Right.${field} + " ${version}"`)),
    right: classWith('right', `public static var ${field} = "left";\n${describing(`"right ${version}"`)}`),
  });
  const files: Record<string, Record<string, Files>> = {
    '1.0.0': pair('1.0.0', 'old'),
    '2.0.0': {
      ...pair('2.0.0', 'renamed'),
      broken: classWith('broken', ''),
      fine: classWith('fine', describing('"fine with " + Extra.describe()')),
    },
  };
  await mirror.publish({ name: 'extra', version: '1.0.0' });
  for (const [version, own] of Object.entries(files))
    for (const name of names) {
      const dependencies = name === 'fine' && version === '2.0.0' ? { extra: '' } : undefined;
      await mirror.publish({ name, version, dependencies, files: own[name] });
    }
  const pins = names.map((name) => [`haxe_libraries/${name}.hxml`, pinText(name, '1.0.0')]);
  return sandbox.project({ ...appFiles(haxe, names), ...Object.fromEntries(pins) });
}

/** Once `fine` is updated, this build makes the file `waiting`, and waits for as long as that exists. */
export const stallingBuild: Files = {
  'build.hxml': '-cp src\n-lib fine\n-main Stall\n--interp\n',
  'src/Stall.hx': `class Stall { static function main() if (Fine.describe() != "fine 1.0.0") {
    sys.io.File.saveContent("waiting", "");
    while (sys.FileSystem.exists("waiting")) Sys.sleep(0.05);
  } }`,
};
