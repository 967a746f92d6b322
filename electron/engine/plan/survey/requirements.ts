import { dirname } from 'node:path';
import { nameKey } from '../../../../shared/pins/pin';
import { maskSecrets } from '../../../../shared/secrets';
import { isSemanticVersion } from '../../../../shared/versions';
import { formatOf, toolOf } from '../../formats';
import type { Description, Need } from '../../formats/description';
import { fromRoot } from '../../system/shown-path';

/** What a project's own files say of one library, in a form that can be stored and compared. */
export interface Requirement {
  name: string;
  /** The file that decides, from the project's root. */
  from: string;
  version?: string;
  folder?: string;
  subfolder?: string;
}

export const isExact = ({ version, local, obstacle }: Need): boolean => Boolean(version ?? local ?? obstacle);

/** A need that the project's own files state, and that a build cannot do without. */
export const isRequired = ({ via, isOptional, isImplied, condition }: Need): boolean =>
  !via && !isOptional && !(isImplied && condition);

const namesRelease = ({ version = '' }: Need) => isSemanticVersion(version);

/**
 * Which of two needs for a library decides. The first to name a version does, unless it names another release than a
 * `-lib NAME:VERSION` at the project's root, which is what the compiler then asks haxelib for.
 */
export function decidingNeed(project: string, earlier: Need | undefined, need: Need): Need {
  if (!earlier || (!isExact(earlier) && isExact(need))) return need;
  // A Lime project can name only a number, also for a fork that another file gives the address of.
  if (toolOf(earlier.by) && !earlier.local && need.version?.startsWith('git:')) return need;
  const binds = (own: Need) => namesRelease(own) && formatOf(own.by)?.bindsVersions && dirname(own.by) === project;
  return namesRelease(earlier) && earlier.version !== need.version && !binds(earlier) && binds(need) ? need : earlier;
}

/** One for each library. */
export function requirementsOf(project: string, descriptions: readonly Description[]): Requirement[] {
  const chosen = new Map<string, Need>();
  for (const need of descriptions.flatMap(({ libraries }) => libraries).filter(isRequired))
    chosen.set(nameKey(need.name), decidingNeed(project, chosen.get(nameKey(need.name)), need));
  return [...chosen.values()].map(({ name, by, version, local, subfolder }) => ({
    name,
    from: fromRoot(project, by),
    version: version && maskSecrets(version),
    folder: local?.path,
    subfolder,
  }));
}

export const isSameRequirement = (a: Requirement, b: Requirement): boolean =>
  a.version === b.version && a.folder === b.folder && a.subfolder === b.subfolder;

/** `1.2.0`, `owner/repo#3f2a1bc`, or a folder. */
export function requirementLabel({ version, folder, subfolder }: Requirement): string {
  const short = version
    ?.replace(/^(git|hg):.*?([^/:#]+\/[^/#]+?)(\.git)?\/?(?=#|$)/, '$2')
    .replace(/(#[0-9a-f]{7})[0-9a-f]{33}$/, '$1');
  return (folder ?? short ?? 'any version') + (subfolder ? ` (${subfolder})` : '');
}
