import { wordClass } from './builds';
import type { Files } from './files';
import { haxerc, mainClass } from './samples';

export const haftJson = (configurations: object): string => JSON.stringify({ format: 1, configurations }, null, 2);

/** A page, and a server that echoes its input, with a folder of code that both use. */
export const clientAndServer: Files = {
  '.haxerc': haxerc('4.3.6'),
  'shared/Word.hx': wordClass('first'),
  'client/build.hxml': '-cp src\n-cp ../shared\n-main Main\n-js www/page.js\n--debug',
  'client/www/index.html': '<body><script src="page.js"></script>',
  'client/src/Main.hx': mainClass('js.Browser.document.body.textContent = Word.get();\ntrace("from the page");'),
  'server/build.hxml': '-cp src\n-cp ../shared\n-main Main\n-neko server.n',
  'server/src/Main.hx': mainClass(`Sys.print(Word.get() + "? ");
    try while (true) Sys.println("heard " + Sys.stdin().readLine()) catch (_:haxe.io.Eof) Sys.println("no more");`),
};
