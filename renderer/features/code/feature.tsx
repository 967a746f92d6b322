import { Code } from 'lucide-react';
import type { Command, Feature, ProjectProps } from '../../app/feature';
import { usePlan } from '../../state/build-plan';
import { isUnsaved, restoreDrafts, saveFile, showCodeDialog, useBench, useCode } from '../../state/open-files';
import { openInCode } from '../../state/open-in-code';
import { useProjectGuard, useProjects } from '../../state/projects';
import { Badge } from '../../ui/Badge';
import { onDemand, overlayOnDemand } from '../../ui/on-demand';
import { useEditorActions, writeTags } from './actions';

const CodeDialogs = overlayOnDemand(() => import('./CodeDialogs'));

function Overlay() {
  const dialog = useCode((state) => state.dialog);
  const project = useProjects((state) => state.current);
  return dialog && project ? <CodeDialogs key={dialog} dialog={dialog} project={project} /> : null;
}

function UnsavedBadge({ project }: ProjectProps) {
  const unsaved = useBench(project.path).files.filter(isUnsaved).length;
  return unsaved > 0 && <Badge tone="warning">{unsaved} unsaved</Badge>;
}

function useCommands(): Command[] {
  const project = useProjects((state) => state.current) ?? '';
  const { files, active = '' } = useBench(project);
  const open = files.find(({ file }) => file === active);
  const { plan } = usePlan();
  const { importClass, goToDefinition } = useEditorActions();
  const needsHaxe = useProjectGuard({ needsHaxe: true });
  const inEditor = (run?: () => unknown) => ({
    run: () => run?.(),
    disabledReason: run ? undefined : 'Needs a Haxe file on show',
  });
  return [
    {
      id: 'code.open',
      title: 'Go to file…',
      menu: 'File',
      shortcut: 'Mod+P',
      startsGroup: true,
      disabledReason: useProjectGuard(),
      run: () => showCodeDialog('files'),
    },
    {
      id: 'code.symbols',
      title: 'Go to symbol…',
      menu: 'File',
      shortcut: 'Mod+Shift+P',
      disabledReason: needsHaxe,
      run: () => showCodeDialog('symbols'),
    },
    {
      id: 'code.buildFile',
      title: 'Edit the build file',
      menu: 'File',
      disabledReason: plan ? undefined : 'No build file',
      run: () => plan && openInCode(project, plan.file),
    },
    {
      id: 'code.save',
      title: 'Save',
      menu: 'File',
      shortcut: 'Mod+S',
      disabledReason: open && isUnsaved(open) ? undefined : 'Nothing to save',
      run: () => saveFile(project, active),
    },
    { id: 'code.import', title: 'Import class', shortcut: 'Mod+I', ...inEditor(importClass) },
    { id: 'code.definition', title: 'Go to definition', shortcut: 'F12', ...inEditor(goToDefinition) },
    {
      id: 'code.classPaths',
      title: 'Show the class paths',
      disabledReason: needsHaxe,
      run: () => showCodeDialog('classPaths'),
    },
    { id: 'code.tags', title: 'Write a tags file', disabledReason: needsHaxe, run: () => writeTags(project) },
  ];
}

export const feature: Feature = {
  order: 38,
  start: () => {
    useProjects.subscribe(({ current }) => current && restoreDrafts(current));
  },
  views: [
    { id: 'code', title: 'Code', icon: Code, Component: onDemand(() => import('./CodeView')), Badge: UnsavedBadge },
  ],
  Overlay,
  useCommands,
};
