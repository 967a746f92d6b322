import { toFailure } from '../../../shared/errors';
import type { Host } from '../../engine/system/host';
import { createInvocation, type Invocation } from '../invocation';
import { logBesideJson } from '../output/terminal';
import type { Shim } from './shim';

/** A shim that can download, for the larger bundle. */
export function shimFor(host: Host, given?: Invocation): Shim {
  let invocation = given;
  return {
    host,
    cwd: process.cwd(),
    async haxelibRoute(named) {
      invocation ??= createInvocation(host);
      const { haxelibRoute } = await import('../../engine/sources/haxelib-route');
      try {
        return { ok: true, value: haxelibRoute(invocation.context, named) };
      } catch {
        const failure = { code: 'bad-address', message: `${named} is not a server's address.`, hint: 'Correct -R.' };
        return { ok: false, failure };
      }
    },
    async verify(scope, libraries) {
      invocation ??= createInvocation(host);
      const { verifyLockedCopies } = await import('../../engine/install/lock/guard');
      const { context, job } = invocation;
      const [failure] = await verifyLockedCopies(context, scope, job.signal, { libraries, skipToolchain: true });
      return failure ? { ok: false, failure } : { ok: true, value: undefined };
    },
    async download(scope, part, silent) {
      invocation ??= createInvocation(host, { silent });
      const { context, job } = invocation;
      const { ensureCompiler, installNeko } = await import('../../engine/cache/install-tool');
      const { locateToolchain } = await import('../../engine/toolchain/locate');
      const { downloadAll } = await import('../../engine/install/download-all');
      try {
        if (part === 'haxe') return { ok: true, value: await ensureCompiler(context, scope, job.signal) };
        if (part === 'neko') await installNeko(context, locateToolchain(host, scope).neko, job.signal);
        else if (part !== 'libraries') {
          const { prepareHxcpp, prepareLime } = await import('../../engine/build/frameworks/source-tools');
          // The tool's own output may be what its caller reads.
          await (part === 'lime' ? prepareLime : prepareHxcpp)(context, scope, { ...job, log: logBesideJson });
        } else {
          const [failure] = (await downloadAll(context, scope, job, { skipToolchain: true })).failures;
          if (failure) return { ok: false, failure };
        }
        return { ok: true, value: scope };
      } catch (error) {
        return { ok: false, failure: toFailure(error) };
      }
    },
  };
}
