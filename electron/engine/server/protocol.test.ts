import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HaftError } from '../../../shared/errors';
import { frame, frameReader } from './frames';
import { parseReply, rpcResult, survivesAsHxml } from './protocol';
import { parseUsage } from './usage';

test('messages come out whole however the bytes are cut', () => {
  fc.assert(
    fc.property(fc.array(fc.string({ unit: 'grapheme' })), fc.integer({ min: 1, max: 9 }), (messages, step) => {
      const bytes = Buffer.concat(messages.map(frame));
      const seen: string[] = [];
      const read = frameReader();
      for (let at = 0; at < bytes.length; at += step) seen.push(...read(bytes.subarray(at, at + step)).map(String));
      expect(seen).toEqual(messages);
    }),
  );
});

test('a garbled reply gives no error but ours', () => {
  const answers = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.json(),
    fc.json().map((data) => `{"error":{"data":${data}}}`),
  );
  fc.assert(
    fc.property(fc.uint8Array(), answers, (bytes, text) => {
      for (const parse of [
        () => frameReader()(Buffer.from(bytes)).map(String).map(parseReply),
        () => rpcResult(text),
      ]) {
        try {
          parse();
        } catch (error) {
          expect(error).toBeInstanceOf(HaftError);
        }
      }
    }),
  );
});

test('a reply is parted into its streams', () => {
  expect(parseReply('\x01a\n\x01b\x01c\x01\nA.hx:2: oops\n\x02\n')).toEqual({
    failed: true,
    lines: [
      { stream: 'out', text: 'ab' },
      { stream: 'out', text: 'c' },
      { stream: 'err', text: 'A.hx:2: oops' },
    ],
  });
});

test('arguments that hxml would change are recognised', () => {
  expect(['-cp', 'my src', 'go("a b")'].every(survivesAsHxml)).toBe(true);
  expect(['', ' a', '#x', '"a"', '-k v', 'a\nb'].some(survivesAsHxml)).toBe(false);
});

test('memory is read on macOS and Windows', () => {
  expect(parseUsage('darwin', ' 2048   0:01.52\n')).toEqual({ memoryBytes: 2048 * 1024, processorTime: '0:01.52' });
  const row = '"haxe.exe","7","Console","1","12,345 K","Unknown","PC\\me","0:00:03","N/A"\r\n';
  expect(parseUsage('win32', row)).toEqual({ memoryBytes: 12_345 * 1024, processorTime: '0:00:03' });
  expect(parseUsage('win32', 'INFO: No tasks are running.')).toBeUndefined();
});
