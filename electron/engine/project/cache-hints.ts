import { sep } from 'node:path';
import { commandLine } from '../../../shared/command-line';
import type { Failure } from '../../../shared/errors';
import type { Layout } from '../storage/layout';

/** Failures whose usual next step is to edit the file that the message starts with. */
const aboutAFile =
  /^(bad-(cwd|haxerc|json|mask|pin|variable|xml)|hxml-.*|ambiguous-pin|merge-conflict|missing-value|not-a-file)$/;
/** These name the pin further on. */
const aboutAPin = /^pin-(missing|mismatch)$/;

/** An edit in the cache would be lost at the next download, and reach no colleague. So a fault there gets another hint. */
export function withoutCacheEdit({ cache }: Pick<Layout, 'cache'>, failure: Failure): Failure {
  const { code, message } = failure;
  const at = message.indexOf(cache + sep);
  if (!((at === 0 && aboutAFile.test(code)) || (at >= 0 && aboutAPin.test(code)))) return failure;
  const [library = ''] = message.slice(at + cache.length + 1).split(/[\\/]/);
  const [pin, link] = [commandLine('haft add', `${library}#VERSION`), commandLine('haft link', library, 'FOLDER')];
  const hint = `The fault is in the library ${library}. Pin another version with ${pin}, or mend a copy of it and use that with ${link}.`;
  return { ...failure, hint };
}
