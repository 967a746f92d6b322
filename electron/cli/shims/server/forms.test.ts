import fc from 'fast-check';
import { test } from 'vitest';
import { HaftError } from '../../../../shared/errors';
import { serverForm } from './forms';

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
