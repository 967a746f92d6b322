import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { type Entry, fromBuffer } from 'yauzl';
import { serialize } from '../mirror/haxelib-host';
import type { SampleLibrary } from './samples';

/** The text and the mode of each file in a zip. */
export function readZip(file: string): Promise<Record<string, { text: string; mode: number }>> {
  const entries: Record<string, { text: string; mode: number }> = {};
  return new Promise((resolve, reject) =>
    fromBuffer(readFileSync(file), { lazyEntries: true }, (error, zip) => {
      if (error) return reject(error);
      zip.on('error', reject).on('end', () => resolve(entries));
      zip.on('entry', (entry: Entry) =>
        zip.openReadStream(entry, async (_, stream) => {
          entries[entry.fileName] = {
            text: (await buffer(stream)).toString(),
            mode: (entry.externalFileAttributes >>> 16) & 0o777,
          };
          zip.readEntry();
        }),
      );
      zip.readEntry();
    }),
  );
}

/** As much of utest as the library template uses. It reports in utest's words. */
export const smallUtest: SampleLibrary = {
  name: 'utest',
  version: '1.0.0',
  files: {
    'src/utest/Test.hx': 'package utest;\n@:keepSub class Test { public function new() {} }',
    'src/utest/Assert.hx': `package utest;
class Assert {
	public static var failures:Array<String> = [];
	public static function same(a:Dynamic, b:Dynamic, ?at:haxe.PosInfos)
		if (Std.string(a) != Std.string(b)) failures.push('\${at.className}\\n  \${at.methodName}: FAILURE F\\n    line: \${at.lineNumber}, expected $a but it is $b');
}`,
    'src/utest/UTest.hx': `package utest;
class UTest {
	public static function run(cases:Array<Test>) {
		for (one in cases) for (name in Type.getInstanceFields(Type.getClass(one))) Reflect.callMethod(one, Reflect.field(one, name), []);
		var isOk = Assert.failures.length == 0;
		trace("\\nresults: " + (isOk ? "ALL TESTS OK" : "SOME TESTS FAILURES") + "\\n" + Assert.failures.join("\\n"));
		#if sys Sys.exit(isOk ? 0 : 1); #end
	}
}`,
  },
};

/** A registry on loopback that takes one upload from the real haxelib. Only `ann` has an account. */
export async function uploadStub() {
  const seen = { calls: [] as string[], upload: Buffer.alloc(0) };
  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    const call = new URLSearchParams(body.toString()).get('__x') ?? '';
    const method = /^ay3:apiy\d+:(\w+?)ha/.exec(call)?.[1];
    if (!method) {
      seen.upload = body;
      return response.end('Uploaded.');
    }
    seen.calls.push(method);
    const answers: Record<string, unknown> = {
      isNewUser: !call.includes(':ann'),
      checkPassword: true,
      getSubmitId: '1',
      processSubmit: 'Version added',
    };
    response.end(method === 'infos' ? `hxrx${serialize('No such Project')}` : `hxr${serialize(answers[method])}`);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { seen, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, close: () => server.close() };
}
