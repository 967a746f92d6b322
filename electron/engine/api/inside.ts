import type { HandlersOf } from '../../../shared/contract/call';
import type { insideCalls } from '../../../shared/contract/inside';
import { HaftError } from '../../../shared/errors';
import { diffPins } from '../operations/graph';
import type { Compared } from '../operations/inside';
import { compareLibrary, diffAsMarkdown, locateInLibrary, patchStatus, showPatch } from '../operations/inside';
import type { Session } from '../operations/session';

export function insideHandlers(session: Session): HandlersOf<typeof insideCalls> {
  const { context } = session;
  const latest = new Map<string, Compared & { id: number }>();
  let comparisons = 0;
  return {
    'changes.compare': async ({ project, ...asked }) => {
      const id = ++comparisons;
      const compared = await session.run({ kind: 'changes', project, detail: asked.name }, compareLibrary, {
        folder: project,
        ...asked,
      });
      latest.set(project, { ...compared, id });
      const { read: _, ...changes } = compared;
      return { ...changes, id };
    },
    'changes.file': ({ project, id, path }) => {
      const compared = latest.get(project);
      const file = compared?.id === id && compared.files.find((own) => own.path === path);
      if (!file)
        throw new HaftError('stale-comparison', 'That comparison is out of date.', 'Close it and open it again.');
      return compared.read(file);
    },
    'changes.markdown': async ({ project, ...sides }) => {
      const diff = await diffPins(context, { folder: project, ...sides });
      return session.run({ kind: 'changes', project }, diffAsMarkdown, { folder: project, diff });
    },
    'patch.read': ({ project, name }) =>
      session.run({ kind: 'changes', project, detail: name }, showPatch, { scope: session.scope(project), name }),
    'patch.status': ({ project, name }) => patchStatus(session.scope(project), name),
    'patch.locate': ({ project, file }) => locateInLibrary(session.scope(project), file),
  };
}
