import { create } from 'zustand';
import { count } from '../../../shared/format';
import { call } from '../../app/engine';
import { notify } from '../../app/notices';
import { viewedFile } from '../../state/open-files';

/** What the editor on show can do. It is filled in from there, so that commands need none of its code. */
export const useEditorActions = create<{ importClass?(): unknown; goToDefinition?(): unknown }>(() => ({}));

export async function writeTags(project: string): Promise<void> {
  const written = await call('code.writeTags', { project, viewing: viewedFile(project) });
  notify({ tone: 'success', message: `Wrote ${count(written.count, 'tag')} to ${written.file}.` });
}
