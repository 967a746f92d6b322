import './plugins.css';
import { Plus, Puzzle, RefreshCw } from 'lucide-react';
import { useMemo, useState } from 'react';
import { count } from '../../../shared/format';
import { implementsInterface } from '../../../shared/plugins';
import type { ProjectProps } from '../../app/feature';
import { useCall } from '../../app/use-call';
import { useProjectGuard } from '../../state/projects';
import { BlankSlate, FailedSlate, Loading } from '../../ui/BlankSlate';
import { Button } from '../../ui/Button';
import { useBuild } from '../build/public';
import { NeedsHaxe } from '../toolchain/public';
import { MissingModules } from './BuildSwitch';
import { ModuleCard } from './ModuleCard';
import { NewPluginDialog } from './NewPluginDialog';
import { loadPlugins, usePlugins } from './store';

export default function PluginsView({ project }: ProjectProps) {
  const { path } = project;
  const { loaded, loading, isCreating } = usePlugins();
  const buildState = useBuild(path)?.state;
  // A build, a new plugin or a return from the terminal may each have changed the folder.
  const changes = useMemo(() => [project, loaded, buildState], [project, loaded, buildState]);
  const { value: files, failure, reload } = useCall('plugins.files', { project: path }, changes);
  const [chosen, choose] = useState('');
  const disabledReason = useProjectGuard({ needsHaxe: true });
  const modules = loaded[path] ?? [];
  const interfaces = [...new Set(modules.flatMap(({ types }) => types.flatMap((type) => type.interfaces)))].sort();
  const wanted = interfaces.includes(chosen) ? chosen : '';
  const newButton = (kind?: 'primary') => (
    <Button
      kind={kind}
      icon={Plus}
      disabledReason={disabledReason}
      onClick={() => usePlugins.setState({ isCreating: true })}
    >
      New plugin…
    </Button>
  );
  const cards = files?.map((file) => {
    const module = modules.find((known) => known.module === file.module);
    const types = module?.types.filter((type) => !wanted || implementsInterface(type, wanted));
    if (wanted && !types?.length) return null;
    return <ModuleCard key={file.module} project={path} file={file} loaded={module && types && { ...module, types }} />;
  });
  return (
    <>
      {failure && <FailedSlate title="The plugins could not be listed" failure={failure} onRetry={reload} />}
      {!files && !failure && <Loading />}
      {files && files.length > 0 && (
        <div className="view-bar">
          <Button
            kind={modules.length === 0 ? 'primary' : undefined}
            icon={RefreshCw}
            isBusy={loading.includes(path)}
            disabledReason={disabledReason}
            onClick={() => loadPlugins(path)}
          >
            Load plugins
          </Button>
          <p className="grow truncate muted small">{count(files.length, 'module')}. Loading one runs its code.</p>
          {interfaces.length > 0 && (
            <select
              className="input plugin-filter"
              aria-label="Interface"
              value={wanted}
              onChange={({ target }) => choose(target.value)}
            >
              <option value="">Any interface</option>
              {interfaces.map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          )}
          {newButton()}
        </div>
      )}
      {files && <MissingModules project={path} files={files} />}
      {files?.length === 0 && (
        <BlankSlate
          icon={Puzzle}
          title="No plugins yet"
          text="Put Neko modules (`.n` files) in the project's `plugins` folder, or start with one that runs before and after each build."
        >
          <NeedsHaxe>{newButton('primary')}</NeedsHaxe>
        </BlankSlate>
      )}
      {files && files.length > 0 && (
        <div className="scroll" tabIndex={0}>
          <div className="page plugin-list">{cards}</div>
        </div>
      )}
      {isCreating && <NewPluginDialog project={path} onClose={() => usePlugins.setState({ isCreating: false })} />}
    </>
  );
}
