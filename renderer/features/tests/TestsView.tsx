import { FlaskConical, Play, Square } from 'lucide-react';
import { useEffect } from 'react';
import type { TestChoices } from '../../../shared/contract/release';
import { listSome } from '../../../shared/format';
import { hasPassed, summaryOfCells } from '../../../shared/test-words';
import type { ProjectProps } from '../../app/feature';
import { setPanelAside } from '../../app/navigation';
import { useCall } from '../../app/use-call';
import { cancelJob, useJob } from '../../state/jobs';
import { useProjectGuard } from '../../state/projects';
import { BlankSlate, FailedSlate, Loading } from '../../ui/BlankSlate';
import { Button } from '../../ui/Button';
import { CellDetails } from './CellDetails';
import type { TestForm } from './store';
import { blankForm, changeTests, loadCells, startTests, useTests } from './store';
import { TestGrid } from './TestGrid';
import './tests.css';

function NoResults({ choices: { suites, others } }: { choices: TestChoices }) {
  const text =
    suites.length > 0
      ? `Run ${listSome(suites.map((name) => `\`${name}\``))} on targets such as \`interp, neko, js\` and versions such as \`4.2.5, 4.3.6\`, side by side. The pins and the output stay as they are.`
      : `${others.length > 0 ? 'Choose a suite above' : 'Add a `tests.hxml` to the project'}, or list the suites under \`tests\` in \`haft.json\`.`;
  return (
    <BlankSlate
      icon={FlaskConical}
      title={suites.length + others.length > 0 ? 'No results yet' : 'No tests found'}
      text={text}
    />
  );
}

export default function TestsView({ project: own }: ProjectProps) {
  const { path: project } = own;
  const { cells, form = blankForm, chosen } = useTests(project);
  const { value: choices, failure, reload } = useCall('tests.choices', { project }, own);
  const isTesting = useJob('test', project) !== undefined;
  const guard = useProjectGuard({ needsHaxe: true });
  useEffect(() => void loadCells(project), [project]);
  // The grid and its log need the room.
  useEffect(setPanelAside, []);
  if (failure) return <FailedSlate title="The tests could not be listed" failure={failure} onRetry={reload} />;
  if (!choices) return <Loading />;

  const { suites, others } = choices;
  const field = (name: keyof TestForm) => ({
    value: form[name],
    onChange: ({ target }: { target: { value: string } }) =>
      changeTests(project, { form: { ...form, [name]: target.value } }),
  });
  const lack =
    suites.length > 0 || form.suite ? undefined : others.length > 0 ? 'Choose a suite first' : 'No tests found';
  const shown =
    chosen ??
    Math.max(
      0,
      cells.findIndex(({ state }) => state === 'failed'),
    );
  const cell = cells[shown];
  return (
    <>
      <form
        className="view-bar test-bar"
        onSubmit={(event) => {
          event.preventDefault();
          if (!isTesting && !guard && !lack) startTests(project);
        }}
      >
        {(suites.length > 1 || others.length > 0) && (
          <select className="input" aria-label="Suite" {...field('suite')}>
            <option value="">
              {suites.length > 1 ? `All ${suites.length} suites` : (suites[0] ?? 'Choose a suite')}
            </option>
            {[...(suites.length > 1 ? suites : []), ...others].map((name) => (
              <option key={name}>{name}</option>
            ))}
          </select>
        )}
        <label className="row muted">
          Targets
          <input className="input" placeholder="As in the file" spellCheck={false} {...field('targets')} />
        </label>
        <label className="row muted">
          Haxe
          <input
            className="input"
            aria-label="Haxe versions"
            placeholder="As pinned"
            spellCheck={false}
            {...field('versions')}
          />
        </label>
        {isTesting ? (
          <Button key="stop" icon={Square} onClick={() => cancelJob('test', project)}>
            Stop the tests
          </Button>
        ) : (
          <Button type="submit" kind="primary" icon={Play} disabledReason={guard ?? lack}>
            Run the tests
          </Button>
        )}
      </form>
      {cell ? (
        <>
          <div className="test-results">
            <TestGrid cells={cells} shown={shown} onChoose={(index) => changeTests(project, { chosen: index })} />
          </div>
          <p
            role="status"
            className={`test-summary small ${isTesting ? 'muted' : `toned tone-${hasPassed(cells) ? 'success' : 'danger'}`}`}
          >
            {summaryOfCells(cells)}
          </p>
          <CellDetails key={shown} project={project} cell={cell} index={shown} />
        </>
      ) : (
        <NoResults choices={choices} />
      )}
    </>
  );
}
