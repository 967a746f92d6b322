import { nameKey } from '../../../../shared/pins/pin';
import { maskSecrets } from '../../../../shared/secrets';
import type { Description, Need } from '../../reader/description';
import { fromRoot } from '../../system/shown-path';

/** What a project's own files say of one library, in a form that can be stored and compared. */
export interface Ask {
  name: string;
  /** The file that decides, from the project's root. */
  from: string;
  version?: string;
  folder?: string;
  subfolder?: string;
}

export const isExact = ({ version, local, obstacle }: Need): boolean => Boolean(version ?? local ?? obstacle);

/** A need that the project's own files state, and that a build cannot do without. */
export const isAsked = ({ via, isOptional, isImplied, condition }: Need): boolean =>
  !via && !isOptional && !(isImplied && condition);

/** One for each library. The first file to name a version decides. */
export function asksOf(project: string, descriptions: readonly Description[]): Ask[] {
  const chosen = new Map<string, Need>();
  for (const need of descriptions.flatMap(({ libraries }) => libraries).filter(isAsked)) {
    const earlier = chosen.get(nameKey(need.name));
    if (!earlier || (!isExact(earlier) && isExact(need))) chosen.set(nameKey(need.name), need);
  }
  return [...chosen.values()].map(({ name, by, version, local, subfolder }) => ({
    name,
    from: fromRoot(project, by),
    version: version && maskSecrets(version),
    folder: local?.path,
    subfolder,
  }));
}

export const isSameAsk = (a: Ask, b: Ask): boolean =>
  a.version === b.version && a.folder === b.folder && a.subfolder === b.subfolder;

/** `1.2.0`, `owner/repo#3f2a1bc`, or a folder. */
export function askLabel({ version, folder, subfolder }: Ask): string {
  const short = version
    ?.replace(/^(git|hg):.*?([^/:#]+\/[^/#]+?)(\.git)?\/?(?=#|$)/, '$2')
    .replace(/(#[0-9a-f]{7})[0-9a-f]{33}$/, '$1');
  return (folder ?? short ?? 'any version') + (subfolder ? ` (${subfolder})` : '');
}
