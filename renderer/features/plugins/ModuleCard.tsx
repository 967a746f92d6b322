import { Play, Puzzle } from 'lucide-react';
import { useState } from 'react';
import type { PluginFile, PluginMethod, PluginModule, PluginType } from '../../../shared/contract/plugins';
import { formatBytes } from '../../../shared/format';
import { describeHeritage, describeMethod, isBuildPlugin } from '../../../shared/plugins';
import { Badge } from '../../ui/Badge';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { BuildSwitch, useEnabledPlugins } from './BuildSwitch';
import { CallDialog } from './CallDialog';

function TypeRow({ project, module, type }: { project: string; module: string; type: PluginType }) {
  const [calling, setCalling] = useState<PluginMethod>();
  const plugin = { project, module, className: type.name };
  const cannotCreate = type.constructorArgumentCount === undefined && 'The class has no constructor';
  return (
    <li className="plugin-type stack">
      <div className="row">
        <Badge tone={type.kind === 'class' ? 'accent' : 'special'}>{type.kind}</Badge>
        <h3>{type.name}</h3>
        <span className="muted small truncate" title={describeHeritage(type)}>
          {describeHeritage(type)}
        </span>
      </div>
      {type.mismatches.length > 0 && (
        <Callout tone="warning" message={type.mismatches.join(' ')} hint={`Build \`plugins/${module}\` again.`} />
      )}
      {type.methods.length > 0 && (
        <div className="row plugin-methods">
          {type.methods.map((method) =>
            type.kind === 'interface' ? (
              <code key={method.name}>{method.name}</code>
            ) : (
              <Button
                key={method.name}
                icon={Play}
                title={`Call ${type.name}.${method.name}`}
                disabledReason={!method.isStatic && cannotCreate}
                onClick={() => setCalling(method)}
              >
                {describeMethod(method)}
              </Button>
            ),
          )}
        </div>
      )}
      {isBuildPlugin(type) && <BuildSwitch {...plugin} />}
      {calling && <CallDialog plugin={plugin} type={type} method={calling} onClose={() => setCalling(undefined)} />}
    </li>
  );
}

export function ModuleCard({ project, file, loaded }: { project: string; file: PluginFile; loaded?: PluginModule }) {
  const { module } = file;
  const isListed = (className: string) => loaded?.types.some((type) => type.name === className && isBuildPlugin(type));
  const unlisted = useEnabledPlugins(project).filter(
    (plugin) => plugin.module === module && !isListed(plugin.className),
  );
  return (
    <section className="box" aria-label={module}>
      <div className="box-row plugin-head">
        <Puzzle />
        <h2 className="truncate">{module}</h2>
        <span className="grow muted small">{formatBytes(file.bytes)}</span>
        {!loaded && <Badge>Not loaded</Badge>}
        {loaded && loaded.modifiedAt !== file.modifiedAt && <Badge tone="warning">Changed since it was loaded</Badge>}
      </div>
      <ul>
        {loaded?.failure && (
          <li className="plugin-type">
            <Callout {...loaded.failure} />
          </li>
        )}
        {loaded?.types.length === 0 && !loaded.failure && (
          <li className="plugin-type muted">
            It has no classes of its own. Name them in its hxml, and build it again.
          </li>
        )}
        {loaded?.types.map((type) => (
          <TypeRow key={type.name} project={project} module={module} type={type} />
        ))}
        {unlisted.map((plugin) => (
          <li key={plugin.className} className="plugin-type">
            <BuildSwitch {...plugin} />
          </li>
        ))}
      </ul>
    </section>
  );
}
