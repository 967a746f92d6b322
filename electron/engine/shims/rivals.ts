import { dirname } from 'node:path';
import type { Failure } from '../../../shared/errors';
import { listWords } from '../../../shared/format';
import { findProgram } from '../system/find-program';
import { type Host, pathDelimiter, pathFolders, pathVariable } from '../system/host';
import { realPath } from '../system/paths';
import { isHaftShim, toolShimNames } from '../toolchain/shim-scripts';
import { windowsSystemPath } from './user-path';

function cureFor(host: Host, rival: string, folder: string, systemFolders: string[]): string {
  if (systemFolders.some((entry) => realPath(entry) === realPath(rival)))
    return `Windows reads the system's Path before your account's. Remove ${rival} from it under "Edit the system environment variables", or uninstall that Haxe.`;
  return `Put ${folder} before ${rival} on ${pathVariable(host)}, or uninstall that Haxe.`;
}

/** The programs that a new terminal would start in place of the shims in `folder`, by their folder and with the cure. */
export async function shimRivals(host: Host, folder: string): Promise<Failure[]> {
  const systemFolders = host.platform === 'win32' ? await windowsSystemPath(host) : [];
  const folders = pathFolders(host);
  const position = folders.findIndex((entry) => realPath(entry) === realPath(folder));
  // A folder that is not on PATH yet will be put first, or on Windows first after the system's.
  const before = position < 0 ? systemFolders : folders.slice(0, position);
  const earlier = { platform: host.platform, env: { PATH: before.join(pathDelimiter(host)) } };
  const rivals = toolShimNames.flatMap((name) => findProgram(earlier, name) ?? []).filter((file) => !isHaftShim(file));
  return [...new Set(rivals.map((file) => dirname(file)))].map((rival) => ({
    code: 'shim-shadowed',
    message: `Terminals and editors will start ${listWords(rivals.filter((file) => dirname(file) === rival))} instead of Haft's shims.`,
    hint: cureFor(host, rival, folder, systemFolders),
  }));
}
