import { create } from 'zustand';
import type { TestCell } from '../../../shared/contract/release';
import { call, on } from '../../app/engine';
import { showView } from '../../app/navigation';
import { attempt } from '../../app/notices';
import { versionSettled } from '../../state/haxe-choice';
import { saveAll } from '../../state/open-files';

export interface TestForm {
  /** Empty for the usual ones. */
  suite: string;
  versions: string;
  targets: string;
}

interface ProjectTests {
  cells: TestCell[];
  /** As the user has changed it. */
  form?: TestForm;
  /** The cell whose log the user has opened. */
  chosen?: number;
}

const useAllTests = create<Record<string, ProjectTests>>(() => ({}));
const untested: ProjectTests = { cells: [] };

export const useTests = (project: string): ProjectTests => useAllTests((all) => all[project] ?? untested);

export function changeTests(project: string, changes: Partial<ProjectTests>): void {
  useAllTests.setState((all) => ({ [project]: { ...(all[project] ?? untested), ...changes } }));
}

export const blankForm: TestForm = { suite: '', versions: '', targets: '' };
const wordsIn = (text: string) => text.split(/[\s,]+/).filter(Boolean);

export async function startTests(project: string): Promise<void> {
  const { suite, versions, targets } = useAllTests.getState()[project]?.form ?? blankForm;
  showView('tests');
  changeTests(project, { chosen: undefined });
  await attempt(async () => {
    const [isSaved] = await Promise.all([saveAll(project), versionSettled(project)]);
    if (!isSaved) return;
    await call('tests.run', {
      project,
      suite: suite || undefined,
      versions: wordsIn(versions),
      targets: wordsIn(targets),
    });
  });
}

export function followTests(): void {
  on('tests.changed', ({ project, cells }) => changeTests(project, { cells }));
}

/** For a page that has been reloaded since the run. */
export async function loadCells(project: string): Promise<void> {
  const cells = await attempt(call('tests.cells', { project }));
  if (cells && !useAllTests.getState()[project]?.cells.length) changeTests(project, { cells });
}
