import type { PluginFile } from '../../../shared/contract/plugins';
import { choicesIn, choose, useChoices } from '../../state/build-plan';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { Checkbox } from '../../ui/Field';

export interface PluginClass {
  project: string;
  module: string;
  className: string;
}

export const useEnabledPlugins = (project: string): PluginClass[] =>
  useChoices(project).plugins.map((plugin) => ({ ...plugin, project }));

function setEnabled({ project, ...plugin }: PluginClass, isEnabled: boolean) {
  const others = choicesIn(project).plugins.filter(
    ({ module, className }) => module !== plugin.module || className !== plugin.className,
  );
  return choose(project, { plugins: isEnabled ? [...others, plugin] : others });
}

export function BuildSwitch(plugin: PluginClass) {
  const isEnabled = useEnabledPlugins(plugin.project).some(
    ({ module, className }) => module === plugin.module && className === plugin.className,
  );
  return (
    <Checkbox checked={isEnabled} onChange={(checked) => setEnabled(plugin, checked)}>
      Run {plugin.className} before and after builds
    </Checkbox>
  );
}

/** Enabled plugins whose module has gone, and which therefore have no card to be turned off in. */
export function MissingModules({ project, files }: { project: string; files: PluginFile[] }) {
  return useEnabledPlugins(project)
    .filter(({ module }) => files.every((file) => file.module !== module))
    .map((plugin) => (
      <div key={plugin.module + plugin.className} className="plugin-missing">
        <Callout tone="warning" message={`${plugin.className} is enabled, but \`plugins/${plugin.module}\` is gone.`}>
          <Button onClick={() => setEnabled(plugin, false)}>Disable</Button>
        </Callout>
      </div>
    ));
}
