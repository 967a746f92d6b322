import type { Project } from './contract/projects';

/** What a project lacks, in a few words. Nothing means that it is ready. */
export function lackOf(project: Project): { text: string; tone: 'neutral' | 'warning' | 'danger' } | undefined {
  const broken = project.libraries.filter(({ state }) => state === 'broken').length;
  if (project.state === 'gone') return { text: 'Folder not found', tone: 'danger' };
  if (project.state === 'broken') return { text: '.haxerc is broken', tone: 'danger' };
  if (project.state === 'unconfigured') return { text: 'No Haxe version', tone: 'neutral' };
  if (project.haxe?.state === 'unavailable') return { text: 'Haxe unavailable', tone: 'danger' };
  if (project.missing > 0) return { text: `${project.missing} missing`, tone: 'warning' };
  if (project.unpinned.length > 0) return { text: `${project.unpinned.length} not pinned`, tone: 'danger' };
  return broken > 0 ? { text: broken === 1 ? '1 broken pin' : `${broken} broken pins`, tone: 'danger' } : undefined;
}
