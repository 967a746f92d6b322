import { create } from 'zustand';
import type { PluginModule } from '../../../shared/contract/plugins';
import { call } from '../../app/engine';
import { attempt } from '../../app/notices';

interface PluginsState {
  /** What each project's modules held when the user last loaded them. */
  loaded: Record<string, PluginModule[]>;
  loading: string[];
  isCreating: boolean;
}

export const usePlugins = create<PluginsState>(() => ({ loaded: {}, loading: [], isCreating: false }));

/** Loads one module, or all of them. */
export async function loadPlugins(project: string, module?: string): Promise<void> {
  if (usePlugins.getState().loading.includes(project)) return;
  usePlugins.setState(({ loading }) => ({ loading: [...loading, project] }));
  const modules = (await attempt(call('plugins.load', { project, module }))) ?? [];
  const isKept = (known: PluginModule) => modules.every((fresh) => fresh.module !== known.module);
  usePlugins.setState(({ loaded, loading }) => ({
    loading: loading.filter((other) => other !== project),
    loaded: { ...loaded, [project]: [...(loaded[project] ?? []).filter(isKept), ...modules] },
  }));
}
