import type { HandlersOf } from '../../../shared/contract/call';
import type { toolchainCalls } from '../../../shared/contract/toolchain';
import { hashLinkStatus } from '../build/run/hashlink';
import { chooseHashLink } from '../cache/hashlink';
import { installCompiler } from '../cache/install-tool';
import { pinHaxe } from '../plan/lock/pin-haxe';
import { haxeCatalog } from '../toolchain/catalog';
import { chooseVersion } from '../toolchain/choose-version';
import { locateCompiler } from '../toolchain/locate';
import type { Session } from './session';

export function toolchainHandlers(session: Session): HandlersOf<typeof toolchainCalls> {
  const { context, projects } = session;
  // Checking a version takes a request, so an earlier choice may finish after a later one.
  const lastChoice = new Map<string, AbortController>();
  return {
    'haxe.catalog': ({ refresh }) => haxeCatalog(context, refresh),
    'haxe.use': async (choice) => {
      const { project } = choice;
      const controller = new AbortController();
      lastChoice.get(project)?.abort();
      lastChoice.set(project, controller);
      const version = await chooseVersion(context, project, choice.version);
      if (controller.signal.aborted) return { version };
      await session.job(project, (job) => pinHaxe(context, project, version, job), controller);
      projects.refresh(project);
      // The download's own row reports how it ends.
      installCompiler(
        context,
        locateCompiler(context.host, { layout: context.layout, folder: project, version }),
      ).catch(() => undefined);
      return { version };
    },
    'hashlink.status': async ({ project }) => {
      await context.host.envReady;
      return hashLinkStatus(context.host, session.scope(project));
    },
    'hashlink.use': async ({ project, choice }) => {
      await chooseHashLink(context, session.scope(project), choice, project);
      projects.refresh(project);
    },
  };
}
