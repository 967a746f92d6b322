import { X } from 'lucide-react';
import { Fragment, type ReactNode, useEffect, useState } from 'react';
import { listWords } from '../../../shared/format';
import { type GraphNode, type LibraryNode, marksOf } from '../../../shared/graph/model';
import type { GraphWalker } from '../../../shared/graph/walk';
import { sourceLabel, versionLabel } from '../../../shared/pins/changes';
import { pinFileName } from '../../../shared/pins/pin';
import { openInCode } from '../../state/open-in-code';
import { Badge } from '../../ui/Badge';
import { Button, IconButton } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { libraryActions } from './actions';
import { ExternalLink } from './ChangeRow';
import { PatchSection } from './PatchSection';
import { useLibraries } from './store';
import { toneOfMark } from './tones';

const mostChains = 6;

function Actions({ project, node }: { project: string; node: LibraryNode }) {
  useEffect(() => {
    useLibraries.setState({ shown: node });
    return () => useLibraries.setState({ shown: undefined });
  }, [node]);
  return libraryActions(project, node).map(({ label, run, ...look }) => (
    <Button key={label} {...look} onClick={run}>
      {label}
    </Button>
  ));
}

function Warnings({ node: { name, state, clash, doNotCommit, holdsToken } }: { node: LibraryNode }) {
  const cause = doNotCommit === 'linked' ? 'It names a folder on this machine.' : 'It has been edited by hand.';
  return (
    <>
      {state === 'unpinned' && <Callout message={`Something asks for ${name}, but it has no pin.`} />}
      {clash && (
        <Callout
          tone="warning"
          message="Version clash"
          hint={`${listWords(clash.map(({ by, version }) => `${by} wants ${version}`))}.`}
        />
      )}
      {doNotCommit && <Callout tone="warning" message="Do not commit this pin" hint={cause} />}
      {holdsToken && (
        <Callout
          message="This pin holds a token"
          hint="Anyone with the project can read it. Revoke it, keep a new one in Settings, and add the library again."
        />
      )}
    </>
  );
}

function Section({ title, children }: { title: string; children: ReactNode }) {
  return (
    <section className="field">
      <h3 className="eyebrow">{title}</h3>
      {children}
    </section>
  );
}

interface DetailsProps {
  project: string;
  node: GraphNode;
  walker: GraphWalker;
  /** Set for a library as it was in some commit, which cannot be acted on. */
  isHistoric?: boolean;
  onSelect(id: string | undefined): void;
  /** More buttons. */
  children?: ReactNode;
}

/** One library or build file: why it is here, what it needs, its pin, and what can be done with it. */
export function LibraryDetails({ project, node, walker, isHistoric, onSelect, children }: DetailsProps) {
  const library = node.kind === 'library' ? node : undefined;
  const chains = walker.chainsTo(node.id);
  const [showsAllOf, showAllOf] = useState<string>();
  const length = showsAllOf === node.id ? chains.length : mostChains;
  const needs = walker.neighbours(node.id, 'down');
  const users = walker.neighbours(node.id, 'up');
  const jump = ({ id, name }: GraphNode) => (
    <button key={id} type="button" className="chip" onClick={() => onSelect(id)}>
      {name}
    </button>
  );
  const pin = library?.text === undefined ? undefined : { ...library, isLinked: library.isLinked ?? false };
  return (
    <aside className="side-panel" aria-label={`About ${node.name}`}>
      <div className="side-head">
        <h2 className="grow truncate">{node.name}</h2>
        <IconButton icon={X} label="Close the details" onClick={() => onSelect(undefined)} />
      </div>
      <div className="scroll stack side-body" tabIndex={0}>
        <div className="chips">
          {pin && <b>{versionLabel({ ...pin, isLinked: false })}</b>}
          {library?.license && <Badge>{library.license}</Badge>}
          {marksOf(node).map((mark) => (
            <Badge key={mark} tone={toneOfMark(mark)}>
              {mark}
            </Badge>
          ))}
          {pin &&
            (pin.origin?.page ? (
              <ExternalLink href={pin.origin.page}>{sourceLabel(pin)}</ExternalLink>
            ) : (
              <span className="muted small prose">from {sourceLabel(pin)}</span>
            ))}
          {library?.hold && <Badge title={`By ${library.hold.by}`}>held to {library.hold.range}</Badge>}
          {!library && <span className="muted">A build file</span>}
        </div>
        {library?.description && <p className="muted prose">{library.description}</p>}
        <div className="library-actions">
          {library && !isHistoric && <Actions project={project} node={library} />}
          {children}
        </div>
        {node.problem && <Callout {...node.problem} />}
        {library && <Warnings node={library} />}
        {pin && library && !isHistoric && <PatchSection project={project} node={library} />}
        {library && (
          <Section title="Why it is here">
            {chains.slice(0, length).map((chain) => (
              <p key={chain[0]?.id} className="chips">
                {chain.slice(0, -1).map((step) => (
                  <Fragment key={step.id}>
                    {jump(step)} <span className="muted">→</span>
                  </Fragment>
                ))}
                <span className="small">{node.name}</span>
              </p>
            ))}
            {chains.length > length && (
              <button type="button" className="link small" onClick={() => showAllOf(node.id)}>
                Show all {chains.length} ways
              </button>
            )}
            {library.isUnused && (
              <p className="muted small">No build file leads to it. It may be a tool, or left over.</p>
            )}
          </Section>
        )}
        {users.length > 1 && (
          <Section title="Needed by">
            <div className="chips">{users.map(jump)}</div>
          </Section>
        )}
        <Section title="What it needs">
          {needs.length > 0 ? (
            <div className="chips">{needs.map(jump)}</div>
          ) : (
            <p className="muted small">Nothing else.</p>
          )}
        </Section>
        {pin && (
          <Section title="Pin file">
            {!isHistoric && (
              <button
                type="button"
                className="link small prose"
                title="Open it in the Code view"
                onClick={() => openInCode(project, pinFileName(node.name))}
              >
                {pinFileName(node.name)}
              </button>
            )}
            <pre className="code-block pin-text">{pin.text}</pre>
          </Section>
        )}
      </div>
    </aside>
  );
}
