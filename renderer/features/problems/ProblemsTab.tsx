import { count } from '../../../shared/format';
import { countOf, mostProblemsOfAKind } from '../../../shared/problems/reader';
import type { ProjectProps } from '../../app/feature';
import { useProblems } from '../../state/problems';
import { Badge } from '../../ui/Badge';
import { Checkbox } from '../../ui/Field';
import { useProblemFilter } from './store';

export function ProblemsBadge({ project }: ProjectProps) {
  const problems = useProblems(project.path).filter(({ library }) => !library);
  const [errors, warnings] = [countOf(problems, 'error'), countOf(problems, 'warning')];
  const title = `${count(errors, 'error')}, ${count(warnings, 'warning')}`;
  return (
    errors + warnings > 0 && (
      <Badge tone={errors > 0 ? 'danger' : 'warning'} title={title}>
        {errors + warnings}
      </Badge>
    )
  );
}

export function ProblemsActions({ project }: ProjectProps) {
  const problems = useProblems(project.path);
  const traces = countOf(problems, 'trace');
  const inLibraries = countOf(
    problems.filter(({ library }) => library),
    'warning',
  );
  const { showsTraces, showsLibraries } = useProblemFilter();
  return (
    <>
      {inLibraries > 0 && (
        <Checkbox checked={showsLibraries} onChange={(isOn) => useProblemFilter.setState({ showsLibraries: isOn })}>
          Show {count(inLibraries, 'warning')} in libraries
        </Checkbox>
      )}
      {traces > 0 && (
        <Checkbox checked={showsTraces} onChange={(isOn) => useProblemFilter.setState({ showsTraces: isOn })}>
          Show {traces >= mostProblemsOfAKind && 'the first '}
          {count(traces, 'trace')}
        </Checkbox>
      )}
    </>
  );
}
