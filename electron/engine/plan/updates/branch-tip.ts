import type { RepositorySource } from '../../sources/history';
import { cloneAddress, withHistory } from '../../sources/history';
import { parseRefs } from '../../sources/refs';
import type { Context } from '../../storage/context';

/** The tips of the branches whose history holds a commit. */
const tipsAbove = (context: Context, source: RepositorySource, commit: string, signal?: AbortSignal) =>
  withHistory(context, source, signal, async (read) => {
    const id = (await read('rev-list', '--branches')).find((other) => other.startsWith(commit));
    return id ? read('for-each-ref', '--format=%(objectname)', `--contains=${id}`, 'refs/heads') : [];
  });

/** Without the history, any branch may hold the commit. */
async function allTips({ http }: Context, source: RepositorySource, signal?: AbortSignal) {
  const listing = await http.text(`${cloneAddress(source)}/info/refs?service=git-upload-pack`, { signal });
  return [...parseRefs(listing)].flatMap(([ref, id]) => (ref.startsWith('refs/heads/') ? id : []));
}

/**
 * The newest commit of the branch that a pinned commit is on: the default branch, whose tip is `head`, or else the only
 * one that holds it. Where that cannot be told, it gives the reason, since any move might lose the branch's own commits.
 */
export async function branchTip(
  context: Context,
  source: RepositorySource,
  { commit, head }: { commit: string; head: string },
  signal?: AbortSignal,
): Promise<{ tip: string; doubt?: undefined } | { tip?: undefined; doubt: string }> {
  let isKnown = true;
  const found = await tipsAbove(context, source, commit, signal).catch((error) => {
    if (source.kind === 'git' || signal?.aborted) throw error;
    isKnown = false;
    return allTips(context, source, signal);
  });
  const tips = [...new Set(found)];
  if (isKnown && tips.includes(head)) return { tip: head };
  const tip = tips.find((id) => id.startsWith(commit)) ?? (tips.length === 1 ? tips[0] : undefined);
  if (tip) return { tip };
  if (!isKnown) return { doubt: 'may be on any branch, as git could not read the history' };
  return { doubt: tips.length > 0 ? 'is on several branches, and not on the default one' : 'is on no branch' };
}
