import { isActive } from '../../../shared/contract/tasks';
import { listSome } from '../../../shared/format';
import type { ProjectProps } from '../../app/feature';
import { shortcutLabel } from '../../app/shortcuts';
import { useShownPart } from '../../state/parts';
import { BlankSlate } from '../../ui/BlankSlate';
import { useTasksOf } from '../downloads/public';
import { LogView } from './LogView';
import { logOf, useLog } from './store';

export function LogPanel({ project: { path } }: ProjectProps) {
  const part = useShownPart(path);
  const downloads = useTasksOf(path).filter(isActive);
  const download = downloads.length > 0 ? `Fetching ${listSome(downloads.map(({ title }) => title))}.` : undefined;
  useLog();
  return (
    <LogView project={path} buffer={logOf(path, part)} label="Build log">
      <BlankSlate
        title={download ? 'Waiting for downloads' : 'Nothing here yet'}
        text={download ?? `Press ${shortcutLabel('Mod+B')} to compile. The compiler's output appears here as it runs.`}
      />
    </LogView>
  );
}
