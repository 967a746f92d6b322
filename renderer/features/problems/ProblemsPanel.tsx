import { useVirtualizer } from '@tanstack/react-virtual';
import { CircleX, Code, CornerDownRight, Info, MessageSquare, TriangleAlert } from 'lucide-react';
import { useMemo, useRef } from 'react';
import { formatPlace } from '../../../shared/problems/place';
import type { Problem } from '../../../shared/problems/reader';
import type { ProjectProps } from '../../app/feature';
import { shortPath } from '../../app/settings';
import { shortcutLabel } from '../../app/shortcuts';
import { openInCode, openInEditor, pathInProject } from '../../state/open-in-code';
import { useProblems } from '../../state/problems';
import { BlankSlate } from '../../ui/BlankSlate';
import { IconButton } from '../../ui/Button';
import { useBuild } from '../build/public';
import { useProblemFilter } from './store';

const looks = {
  error: [CircleX, 'danger'],
  warning: [TriangleAlert, 'warning'],
  info: [Info, 'info'],
  trace: [MessageSquare, 'neutral'],
  frame: [CornerDownRight, 'neutral'],
} as const;

const estimateSize = () => 28;

function ProblemRow({ project, problem }: { project: string; problem: Problem }) {
  const { kind, message, place, isDetail } = problem;
  const [Icon, tone] = looks[isDetail ? 'frame' : kind];
  const text = (
    <>
      <Icon className={`toned tone-${tone}`} role="img" aria-label={kind} />
      <span className="grow problem-message">{message}</span>
    </>
  );
  if (!place) return <div className="problem-main">{text}</div>;
  return (
    <>
      <button type="button" className="problem-main" title={place.file} onClick={() => openInEditor(project, place)}>
        {text}
        <span className="problem-place muted truncate">
          <bdi>{formatPlace({ ...place, file: shortPath(pathInProject(project, place.file)) })}</bdi>
        </span>
      </button>
      <IconButton icon={Code} label="Show in the Code view" onClick={() => openInCode(project, place.file, place)} />
    </>
  );
}

export default function ProblemsPanel({ project: { path } }: ProjectProps) {
  const all = useProblems(path);
  const hasBuilt = useBuild(path) !== undefined;
  const { showsTraces, showsLibraries } = useProblemFilter();
  // Libraries' warnings and traces go last, so that a thousand of them cannot bury an error.
  const problems = useMemo(
    () => [
      ...all.filter(({ kind, library }) => kind !== 'trace' && !library),
      ...all.filter(({ library }) => library && showsLibraries),
      ...all.filter(({ kind }) => kind === 'trace' && showsTraces),
    ],
    [all, showsTraces, showsLibraries],
  );
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualizer({
    count: problems.length,
    getScrollElement: () => scroller.current,
    estimateSize,
    overscan: 10,
    useFlushSync: false,
  });
  if (problems.length === 0) {
    const text = `Errors, warnings and traces appear here${hasBuilt ? '. Click one to go to its place.' : ` after ${shortcutLabel('Mod+B')}.`}`;
    return <BlankSlate title={hasBuilt ? 'No problems' : 'Nothing compiled yet'} text={text} />;
  }
  return (
    <div ref={scroller} className="scroll" tabIndex={0}>
      <ul aria-label="Problems" style={{ height: rows.getTotalSize() }}>
        {rows.getVirtualItems().map(({ index, start }) => (
          <li
            key={index}
            ref={rows.measureElement}
            data-index={index}
            className={problems[index]?.isDetail ? 'problem is-detail' : 'problem'}
            style={{ top: start }}
          >
            <ProblemRow project={path} problem={problems[index] as Problem} />
          </li>
        ))}
      </ul>
    </div>
  );
}
