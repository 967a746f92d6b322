import { Command } from 'cmdk';
import { useEffect, useState } from 'react';
import type { RegistryEntry } from '../../../shared/contract/libraries';
import { newestStable } from '../../../shared/versions';
import { useCall } from '../../app/use-call';
import { useCurrentProject } from '../../state/projects';
import { Badge } from '../../ui/Badge';
import { Callout } from '../../ui/Callout';
import { Dialog } from '../../ui/Dialog';
import { Checkbox } from '../../ui/Field';
import { Prose } from '../../ui/Prose';
import { ReleaseNotes } from './ReleaseNotes';
import { type AddForm, openDialog, preview } from './store';

const typingPauseMilliseconds = 180;

function useSettled(text: string): string {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), typingPauseMilliseconds);
    return () => clearTimeout(timer);
  }, [text]);
  return settled;
}

function About({
  entry,
  version,
  onVersion,
}: {
  entry: RegistryEntry;
  version?: string;
  onVersion(version: string): void;
}) {
  return (
    <div className="stack">
      <div className="row">
        <h3 className="grow truncate">{entry.name}</h3>
        {entry.license && <Badge>{entry.license}</Badge>}
      </div>
      <p className="muted prose">{entry.description}</p>
      <select className="input" aria-label="Version" value={version} onChange={({ target }) => onVersion(target.value)}>
        {entry.versions.map((release) => (
          <option key={release.version}>{release.version}</option>
        ))}
      </select>
      <ReleaseNotes notes={entry.versions.filter((release) => release.version === version)} />
    </div>
  );
}

const sourceHelp =
  'Or paste a source: `name#1.2.0`, `gh:owner/repo#ref`, `gitlab:group/repo`, `git:URL#ref`, or the address or path of an archive. Add `as name` to rename it.';

export default function AddDialog({ project, form: earlier }: { project: string; form?: AddForm }) {
  const buildFiles = useCurrentProject()?.buildFiles ?? [];
  const [form, setForm] = useState<AddForm>(
    earlier ?? { typed: '', highlighted: '', buildFile: buildFiles[0], addsLine: true, withDependencies: true },
  );
  const { typed, highlighted, picked, buildFile, addsLine, declares = false, withDependencies } = form;
  const manifest = useCall('libraries.manifest', { project }).value;
  const setter =
    <Key extends keyof AddForm>(key: Key) =>
    (value: AddForm[Key]) =>
      setForm((current) => ({ ...current, [key]: value }));
  const [, source = '', as] = /^(.*?)(?:\s+as\s+(\S+))?$/s.exec(typed.trim()) ?? [];
  const isPasted = /[:#@]|\.(zip|tgz|tar(\.gz)?)$/i.test(source);
  const words = useSettled(isPasted ? '' : source);
  const search = useCall('libraries.search', words.length > 1 ? { words } : undefined);
  const results = isPasted ? [] : (search.value ?? []);
  // Results for an earlier text must not be what Enter adds.
  const isSearching = !isPasted && (words !== source || search.isLoading);
  const name = results.includes(highlighted) ? highlighted : results[0];
  const about = useCall('libraries.about', name ? { name } : undefined).value;
  const entry = about?.name === name ? about : undefined;
  const version =
    picked && picked.name === name
      ? picked.version
      : newestStable(entry?.versions.map((release) => release.version) ?? []);

  const submit = () => {
    if (source === '') return;
    // Without a chosen version, the name means what the project means by it, which may be a fork.
    const chosen = name && !isSearching ? `${name}${picked?.name === name ? `#${version}` : ''}` : source;
    const request = {
      kind: 'add' as const,
      libraries: [{ source: chosen, as }],
      flat: !withDependencies,
      buildFile: addsLine ? buildFile : undefined,
      manifest: declares ? manifest : undefined,
    };
    preview(project, request, { kind: 'add', project, form });
  };
  // An Enter that comes before the results waits for them.
  const [isSubmitting, setSubmitting] = useState(false);
  useEffect(() => {
    if (!isSubmitting || isSearching) return;
    setSubmitting(false);
    submit();
  });
  const emptyText =
    words.length < 2
      ? 'Type to search the registry.'
      : isSearching
        ? 'Searching…'
        : 'No library matches. Try part of its name.';

  return (
    <Dialog
      isWide
      title="Add a library"
      description="You will see what changes before anything is written."
      confirm={{ title: 'Preview', run: submit, disabledReason: source === '' && 'Name a library first' }}
      onClose={() => openDialog(undefined)}
    >
      <div className="box add-box picker">
        <Command
          label="Library or source"
          shouldFilter={false}
          disablePointerSelection
          value={name ?? ''}
          // An empty list must not undo the choice that Back has restored.
          onValueChange={results.length > 0 ? setter('highlighted') : undefined}
          onKeyDown={(event) => {
            if (event.key !== 'Enter') return;
            event.preventDefault();
            if (isSearching) setSubmitting(true);
            else submit();
          }}
        >
          <Command.Input
            placeholder="Search by name, or paste a source"
            value={typed}
            onValueChange={setter('typed')}
          />
          <Command.List label="Libraries found" tabIndex={0} hidden={results.length === 0}>
            {results.map((result) => (
              <Command.Item key={result} value={result} onSelect={setter('highlighted')}>
                <span className="truncate">{result}</span>
              </Command.Item>
            ))}
          </Command.List>
        </Command>
        <div className={results.length > 0 ? 'add-about' : 'add-about is-alone'}>
          {entry && (
            <About
              entry={entry}
              version={version}
              onVersion={(chosen) => setter('picked')({ name: entry.name, version: chosen })}
            />
          )}
          {search.failure && !isPasted && <Callout {...search.failure} />}
          {results.length === 0 && !search.failure && (
            <>
              <p>{isPasted ? 'Press Preview to read this source.' : emptyText}</p>
              <Prose className="muted small" text={sourceHelp} />
            </>
          )}
        </div>
      </div>
      {buildFile && (
        <div className="row">
          <Checkbox checked={addsLine} onChange={setter('addsLine')}>
            Add its <code>-lib</code> line to
          </Checkbox>
          <select
            className="input"
            aria-label="The hxml file"
            value={buildFile}
            onChange={({ target }) => setter('buildFile')(target.value)}
          >
            {buildFiles.map((file) => (
              <option key={file}>{file}</option>
            ))}
          </select>
        </div>
      )}
      {manifest && (
        <Checkbox checked={declares} onChange={setter('declares')}>
          Declare it in <code>{manifest}</code>, for this library's users
        </Checkbox>
      )}
      <Checkbox checked={withDependencies} onChange={setter('withDependencies')}>
        Pin its dependencies too
      </Checkbox>
    </Dialog>
  );
}
