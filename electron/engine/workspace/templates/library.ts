import { pinFileName } from '../../../../shared/pins/pin';
import { lines, type Template, typeNameOf } from './template';

const keywords = `abstract break case cast catch class continue default dynamic else enum extends extern false final for
function implements import inline interface macro new null operator overload override package private public return
static switch this throw true try typedef untyped using var while`;
/** `-lib NAME` also defines NAME. The compiler refuses some defines, and it or a framework acts on others. */
const defines = `cross js lua neko flash php cpp cppia cs java jvm python hl hlc eval interp swc sys utf16 target haxe haxever
haxenext haxeboot debug display dump dce docgen fdb objc scriptable unsafe vcproj sourcemap nodebug noinline noopt notraces
nocompilation nodejs air html5 web desktop mobile windows mac linux android ios`;
/** With the names that haxelib refuses, that the tests use, and that Windows keeps for devices. */
const reserved = new Set(`${keywords} ${defines} all std utest con prn aux nul`.split(/\s+/));
const isTaken = (word: string) => word.length < 3 || reserved.has(word) || /^(com|lpt)\d$/.test(word);

const workflow = `name: Test
on: [push, pull_request]
jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      # Haft is one of the project's npm dependencies. Add it once, with \`npm install --save-dev ITS_TARBALL\`.
      - run: npm ci
      - run: npx --no haft download
      - run: npx --no haft test --target interp,neko,js
`;

export const library: Template = {
  libraries: ['utest'],
  files(folderName) {
    const word = typeNameOf(folderName, 'MyLibrary').toLowerCase();
    const pack = isTaken(word) ? `${word}lib` : word;
    const name = /^[a-z][\w-]{2,}$/i.test(folderName) && pack === word ? folderName : pack;
    const manifest = {
      name,
      description: '',
      license: 'MIT',
      version: '0.1.0',
      classPath: 'src',
      releasenote: 'The first release.',
      contributors: [],
      tags: [],
      dependencies: {},
    };
    return {
      'haxelib.json': `${JSON.stringify(manifest, null, 2)}\n`,
      [pinFileName(name)]: lines('-cp ${SCOPE_DIR}/src', `-D ${name}`),
      'tests.hxml': lines(
        '# `haft test --target neko,js` supplies a target.',
        '-cp tests',
        `-lib ${name}`,
        '-lib utest',
        '-main RunTests',
      ),
      'build.hxml': lines('# Building runs the tests.', 'tests.hxml', '--interp'),
      '.github/workflows/test.yml': workflow,
      [`src/${pack}/Words.hx`]: `package ${pack};

class Words {
	/** The words of a text, without the white space between them. **/
	public static function split(text:String):Array<String> {
		return ~/\\s+/g.split(text).filter(word -> word != "");
	}
}
`,
      'tests/RunTests.hx': lines(
        'class RunTests {',
        '\tstatic function main() {',
        '\t\tutest.UTest.run([new WordsTest()]);',
        '\t}',
        '}',
      ),
      'tests/WordsTest.hx': `import ${pack}.Words;
import utest.Assert;

class WordsTest extends utest.Test {
	function testSplitsAtWhiteSpace() {
		Assert.same(["one", "two"], Words.split(" one\\n two "));
	}

	function testEmptyTextHasNoWords() {
		Assert.same([], Words.split(""));
	}
}
`,
      '.gitignore': lines('/bin', '/dump', '/node_modules', '/*.zip'),
    };
  },
};
