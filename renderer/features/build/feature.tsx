import { PartsBar } from './PartsBar';
import { ProgramInput } from './ProgramInput';
import './build.css';
import type { Feature } from '../../app/feature';
import { useCode } from '../../state/open-files';
import { useProjects } from '../../state/projects';
import { onDemand, overlayOnDemand } from '../../ui/on-demand';
import { BuildResult } from './BuildResult';
import { BuildToolbar } from './BuildToolbar';
import { useBuildCommands } from './commands';
import { loadBuilds, useBuilds } from './store';

const BuildDialogs = overlayOnDemand(() => import('./BuildDialogs'));
const ConflictDialog = overlayOnDemand(() => import('./ConflictDialog'));

function Overlay() {
  const question = useCode((state) => state.question);
  const dialog = useBuilds((state) => state.dialog);
  const project = useProjects((state) => state.current);
  if (question) return <ConflictDialog {...question} />;
  return dialog && project ? <BuildDialogs dialog={dialog} project={project} /> : null;
}

export const feature: Feature = {
  order: 30,
  start: loadBuilds,
  Toolbar: BuildToolbar,
  Status: BuildResult,
  PanelHeader: PartsBar,
  PanelFooter: ProgramInput,
  Overlay,
  settings: { title: 'Builds and code', Component: onDemand(() => import('./BuildSettings')) },
  useCommands: useBuildCommands,
};
