import type { Outcome } from '../../shared/errors';
import { orElse, throwAll, toFailure } from '../../shared/errors';
import { download, haxelibRoute, verifyAgainstLock } from '../engine/operations/downloads';
import { buildTools, downloadCompiler, downloadNeko } from '../engine/operations/toolchain';
import type { Scope } from '../engine/project/scope';
import type { Host } from '../engine/system/host';
import type { Invocation } from './invocation';
import { createInvocation } from './invocation';
import { logBesideJson } from './output/terminal';
import type { Shim } from './shims/shim';

/** Each bundle has its own HaftError class, so a failure crosses as plain data. */
const outcomeOf = <Value>(work: Promise<Value>): Promise<Outcome<Value>> =>
  work.then(
    (value) => ({ ok: true, value }),
    (error) => ({ ok: false, failure: toFailure(error) }),
  );

async function downloadPart(
  { context, job }: Invocation,
  scope: Scope,
  part: Parameters<Shim['download']>[1],
): Promise<Scope> {
  if (part === 'haxe') return downloadCompiler(context, { scope }, job);
  if (part === 'neko') await downloadNeko(context, scope, job);
  else if (part === 'libraries') throwAll((await download(context, { scope, skipToolchain: true }, job)).failures);
  // The tool's own output may be what its caller reads.
  else await buildTools(context, { scope, tool: part }, { ...job, log: logBesideJson });
  return scope;
}

/** A shim that can download, for the larger bundle. */
export function shimFor(host: Host, given?: Invocation): Shim {
  let invocation = given;
  const invoked = (silent?: boolean) => {
    invocation ??= createInvocation(host, { silent });
    return invocation;
  };
  return {
    host,
    cwd: process.cwd(),
    async haxelibRoute(named) {
      const { context } = invoked();
      const failure = { code: 'bad-address', message: `${named} is not a server's address.`, hint: 'Correct -R.' };
      return orElse(() => ({ ok: true as const, value: haxelibRoute(context, named) }), { ok: false, failure });
    },
    verify: (scope, libraries) =>
      outcomeOf(verifyAgainstLock(invoked().context, { scope, libraries }, invoked().job).then(throwAll)),
    download: (scope, part, silent) => outcomeOf(downloadPart(invoked(silent), scope, part)),
  };
}
