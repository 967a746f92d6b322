import type { HandlersOf } from '../../../shared/contract/call';
import type { toolchainCalls } from '../../../shared/contract/toolchain';
import { writeHaxeVersion } from '../project/scope/haxerc';
import { haxeCatalog } from '../toolchain/catalog';
import { chooseVersion } from '../toolchain/choose-version';
import { installCompiler } from '../toolchain/install';
import { locateCompiler } from '../toolchain/locate';
import type { Session } from './session';

export function toolchainHandlers({ context, projects }: Session): HandlersOf<typeof toolchainCalls> {
  // Checking a version takes a request, so an earlier choice may finish after a later one.
  const lastChoice = new Map<string, object>();
  return {
    'haxe.catalog': ({ refresh }) => haxeCatalog(context, refresh),
    'haxe.use': async (choice) => {
      const { project } = choice;
      lastChoice.set(project, choice);
      const version = await chooseVersion(context, project, choice.version);
      if (lastChoice.get(project) !== choice) return { version };
      await writeHaxeVersion(project, version, context.host.platform);
      projects.refresh(project);
      // The download's own row reports how it ends.
      installCompiler(
        context,
        locateCompiler(context.host, { layout: context.layout, folder: project, version }),
      ).catch(() => undefined);
      return { version };
    },
  };
}
