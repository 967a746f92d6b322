import { useJob } from '../../state/jobs';
import { isSecondClick } from '../../ui/Button';
import './scripts.css';
import { Play, Square, SquareTerminal } from 'lucide-react';
import type { Runnable } from '../../../shared/contract/terminal';
import type { ProjectProps } from '../../app/feature';
import { useCall } from '../../app/use-call';
import { useProjectGuard } from '../../state/projects';
import { BlankSlate, FailedSlate, Loading } from '../../ui/BlankSlate';
import { Button } from '../../ui/Button';
import { NeedsHaxe } from '../toolchain/public';
import { keyOf, openTerminal, runScript, stopScript, useScripts } from './store';

const groups = { script: 'Scripts', library: 'Library commands' };

function RunnableRow({ project, runnable }: { project: string; runnable: Runnable }) {
  const { name, detail } = runnable;
  const key = keyOf(project, runnable);
  const { typed } = useScripts();
  const running = useJob('script', project);
  const isRunning = running?.detail === name;
  const guard = useProjectGuard({ needsHaxe: true });
  const disabledReason = guard ?? (running && !isRunning && `${running.detail} is running`);
  return (
    <form
      className="box-row"
      onSubmit={(event) => {
        event.preventDefault();
        if (isRunning) stopScript(project);
        else if (!disabledReason) runScript(project, runnable);
      }}
    >
      <div className="grow">
        <p className="script-name truncate">{name}</p>
        <p className="muted small truncate">{detail}</p>
      </div>
      <input
        className="input script-arguments"
        aria-label={`Arguments for ${name}`}
        placeholder="Arguments"
        spellCheck={false}
        value={typed[key] ?? ''}
        onChange={({ target }) => useScripts.setState({ typed: { ...typed, [key]: target.value } })}
      />
      <Button
        type="submit"
        className="script-run"
        onClick={(event) => isSecondClick(event) && event.preventDefault()}
        icon={isRunning ? Square : Play}
        aria-label={`${isRunning ? 'Stop' : 'Run'} ${name}`}
        disabledReason={disabledReason}
      >
        {isRunning ? 'Stop' : 'Run'}
      </Button>
    </form>
  );
}

export default function ScriptsView({ project }: ProjectProps) {
  const { path } = project;
  const { value: runnables, failure, reload } = useCall('scripts.list', { project: path }, project);
  const guard = useProjectGuard({ needsHaxe: true });
  const terminalButton = (
    <Button icon={SquareTerminal} disabledReason={guard} onClick={() => openTerminal(path)}>
      Open terminal here
    </Button>
  );
  if (failure) return <FailedSlate title="The scripts could not be listed" failure={failure} onRetry={reload} />;
  if (!runnables) return <Loading />;
  if (runnables.length === 0) {
    const text = 'Put a class with a `main` function in the `scripts` folder, or add a library that has a command.';
    return (
      <BlankSlate icon={SquareTerminal} title="Nothing to run yet" text={text}>
        <NeedsHaxe>{terminalButton}</NeedsHaxe>
      </BlankSlate>
    );
  }
  return (
    <>
      <div className="view-bar">
        <p className="grow truncate muted small">These run with the project's toolchain, and print to the log.</p>
        {terminalButton}
      </div>
      <div className="scroll">
        <div className="page">
          {Object.entries(groups).map(([kind, title]) => {
            const rows = runnables.filter((runnable) => runnable.kind === kind);
            return (
              rows.length > 0 && (
                <section key={kind} className="stack">
                  <h2 className="eyebrow">{title}</h2>
                  <div className="box">
                    {rows.map((runnable) => (
                      <RunnableRow key={runnable.name} project={path} runnable={runnable} />
                    ))}
                  </div>
                </section>
              )
            );
          })}
        </div>
      </div>
    </>
  );
}
