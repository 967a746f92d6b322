import type { Command, Feature } from '../../app/feature';
import { showPanel } from '../../app/navigation';
import { choose, useChoices } from '../../state/build-plan';
import { useProjectGuard, useProjects } from '../../state/projects';
import { onDemand } from '../../ui/on-demand';
import { ServerActions, ServerStatus, useServerGuards } from './ServerControls';
import { controlServer, listenToServers } from './store';

function useCommands(): Command[] {
  const project = useProjects((state) => state.current) ?? '';
  const guards = useServerGuards(project);
  const { servesEditors } = useChoices(project);
  const controls = (['start', 'stop', 'restart'] as const).map(
    (verb, index): Command => ({
      id: `server.${verb}`,
      title: `${verb.charAt(0).toUpperCase()}${verb.slice(1)} the compilation server`,
      menu: 'Build',
      startsGroup: index === 0,
      disabledReason: guards[verb],
      run: () => controlServer(project, verb),
    }),
  );
  const togglePort = () => {
    // The panel carries the warning.
    showPanel('server');
    return choose(project, { servesEditors: !servesEditors });
  };
  const title = servesEditors ? 'Stop serving editors' : 'Serve editors on a port';
  return [
    ...controls,
    { id: 'server.port', title, disabledReason: useProjectGuard({ needsHaxe: true }), run: togglePort },
  ];
}

export const feature: Feature = {
  order: 36,
  start: listenToServers,
  panels: [
    { id: 'server', title: 'Server', Component: onDemand(() => import('./ServerPanel')), Actions: ServerActions },
  ],
  Status: ServerStatus,
  settings: { title: 'Compilation server', Component: onDemand(() => import('./ServerSettings')) },
  useCommands,
};
