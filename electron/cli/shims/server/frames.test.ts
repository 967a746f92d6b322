import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HaftError } from '../../../../shared/errors';
import { serverForm } from './forms';
import { frame, framesOf } from './frames';

test('messages survive being cut at any places', async () => {
  const property = fc.asyncProperty(fc.array(fc.uint8Array()), fc.integer({ min: 1, max: 40 }), async (sent, size) => {
    const bytes = Buffer.concat(sent.map((message) => frame(Buffer.from(message))));
    const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) =>
      bytes.subarray(n * size, (n + 1) * size),
    );
    const received: Uint8Array[] = [];
    for await (const message of framesOf(chunks)) received.push(new Uint8Array(message));
    expect(received).toEqual(sent);
  });
  await fc.assert(property);
});

test('any address gives a loopback server or an error of ours', () => {
  const address = fc.oneof(
    fc.string(),
    fc.tuple(fc.ipV4(), fc.nat(70000)).map((parts) => parts.join(':')),
    fc.nat(70000).map(String),
  );
  const property = fc.property(address, (text) => {
    let form: ReturnType<typeof serverForm>;
    try {
      form = serverForm(['--wait', text]);
    } catch (error) {
      return error instanceof HaftError;
    }
    return form?.kind === 'listen' && /^(127\.|::1)/.test(form.host) && form.port < 65536;
  });
  fc.assert(property);
});
