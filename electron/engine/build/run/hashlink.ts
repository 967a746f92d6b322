import { chmodSync } from 'node:fs';
import { dirname } from 'node:path';
import { HaftError } from '../../../../shared/errors';
import type { HashLinkStatus } from '../../../../shared/hashlink';
import { ensureHashLink } from '../../cache/hashlink';
import { describeProject } from '../../formats';
import { hxmlFilesIn } from '../../formats/build-files';
import { readingOf } from '../../graph/pins/reading';
import type { Scope } from '../../project/scope';
import type { Context } from '../../storage/context';
import type { Host } from '../../system/host';
import type { Command } from '../../system/spawn';
import { toolchainEnvironment, withHashLink } from '../../toolchain/environment';
import { hashLinkChoice } from '../../toolchain/hashlink/choice';
import {
  hasHashLinkReleases,
  howToGetHashLink,
  locateHashLink,
  whereToGetHashLink,
} from '../../toolchain/hashlink/locate';

const hashLinkFor = (host: Host, scope: Scope) =>
  locateHashLink(host, scope, readingOf(scope, host.platform).folderOf('lime'));

/** It runs nothing. */
export function hashLinkStatus(host: Host, scope: Scope): HashLinkStatus {
  const reading = readingOf(scope, host.platform);
  const targets = describeProject(reading, hxmlFilesIn(reading, scope.folder)).flatMap((file) => file.targets);
  return {
    found: hashLinkFor(host, scope),
    choice: hashLinkChoice.read(scope)?.choice,
    isNeeded: targets.some((target) => target.startsWith('hl ')),
    canDownload: hasHashLinkReleases(host),
    hint: hasHashLinkReleases(host)
      ? 'Choose a release below.'
      : `${whereToGetHashLink(host)}, and choose its folder below.`,
  };
}

/** The `hl` program and its environment, downloaded first if need be. */
export async function hashLinkRuntime(
  context: Context,
  scope: Scope,
  name: string,
  signal: AbortSignal,
): Promise<Pick<Command, 'program' | 'env'>> {
  const { host } = context;
  const found = hashLinkFor(host, scope);
  if (!found)
    throw new HaftError(
      'runtime-missing',
      `${name} needs HashLink to run, and there is no hl on PATH.`,
      howToGetHashLink(host),
    );
  await ensureHashLink(context, found, signal);
  // haxelib's zips carry no permissions.
  if (found.source === 'lime') chmodSync(found.program, 0o755);
  return { program: found.program, env: withHashLink(host, toolchainEnvironment(host, scope), dirname(found.program)) };
}
