import { pinFileName } from '../../../../shared/pins/pin';
import { lines, type Template, typeNameOf } from './template';

/** Names that haxelib refuses, that the tests use, or that a package cannot have. */
const taken =
  /^(.{0,2}|haxe|all|utest|sys|std|abstract|break|case|cast|catch|class|continue|default|dynamic|else|enum|extends|extern|false|final|for|function|implements|import|inline|interface|macro|new|null|operator|overload|override|package|private|public|return|static|switch|this|throw|true|try|typedef|untyped|using|var|while)$/;

export const library: Template = {
  libraries: ['utest'],
  files(folderName) {
    const word = typeNameOf(folderName, 'MyLibrary').toLowerCase();
    const pack = taken.test(word) ? `${word}lib` : word;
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
      'build.hxml': lines(
        '# Building runs the tests.',
        '-cp tests',
        `-lib ${name}`,
        '-lib utest',
        '-main RunTests',
        '--interp',
      ),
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
      '.gitignore': lines('/bin', '/dump', '/*.zip'),
    };
  },
};
