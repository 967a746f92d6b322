import { structuredPatch } from 'diff';
import { ArrowUpRight, ChevronRight } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { describeHaxeChange } from '../../../shared/graph/formats';
import type { PinDiff } from '../../../shared/pins/changes';
import {
  changeSymbols,
  changeWords,
  describeChange,
  hasTwoVersions,
  type PinChange,
} from '../../../shared/pins/changes';
import { Badge } from '../../ui/Badge';
import { showChanges } from '../changes/public';
import { ReleaseNotes } from './ReleaseNotes';
import { changeTones } from './tones';

const lineTones: Record<string, string> = { '+': 'tone-success', '-': 'tone-danger' };

function TextDiff({ before = '', after = '' }: { before?: string; after?: string }) {
  const normal = (text: string) => (text ? `${text.replaceAll('\r', '').trimEnd()}\n` : '');
  const patch = structuredPatch('', '', normal(before), normal(after), '', '', { context: 20, maxEditLength: 2000 });
  const lines = patch?.hunks.flatMap((hunk) => hunk.lines) ?? [' Too different to compare line by line.'];
  return (
    <pre className="text-diff">
      {lines.map((line, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: lines have no identity but their place
        <span key={index} className={lineTones[line.charAt(0)]}>{`${line.charAt(0)} ${line.slice(1)}`}</span>
      ))}
    </pre>
  );
}

export function ExternalLink({ href, children }: { href: string; children: ReactNode }) {
  return (
    <a
      className="external-link small"
      href={/^https?:\/\//.test(href) ? href : undefined}
      target="_blank"
      rel="noreferrer"
    >
      {children} <ArrowUpRight />
    </a>
  );
}

interface ChangeRowProps {
  project: string;
  change: PinChange;
  /** Opens it, and scrolls to it. */
  isSelected?: boolean;
  onToggle?(isOpen: boolean): void;
  /** A button at the row's end. */
  children?: ReactNode;
}

/** One changed pin, which opens to its text. The preview of a plan and the diff against git both use it. */
export function ChangeRow({ project, change, isSelected, onToggle, children }: ChangeRowProps) {
  const [isOpen, setOpen] = useState(false);
  const row = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (!isSelected) return;
    setOpen(true);
    row.current?.scrollIntoView({ block: 'nearest' });
  }, [isSelected]);
  const { name, kind, from, to, neededBy, reason, releaseNotes = [], compareUrl } = change;
  const compare = () => from && to && showChanges(project, name, { pin: from.text }, { pin: to.text });
  const toggle = () => {
    setOpen(!isOpen);
    onToggle?.(!isOpen);
  };
  return (
    <li ref={row} className={`change tone-${changeTones[kind]}`} aria-label={name}>
      <div className="row">
        <button type="button" className="change-head grow" aria-expanded={isOpen} onClick={toggle}>
          <span className="change-symbol" aria-hidden>
            {changeSymbols[kind]}
          </span>
          <span className="change-text grow">
            <b className="truncate">{name}</b>
            <span className="muted small prose">
              {describeChange(change)}
              {neededBy && `, for ${neededBy}`}
              {reason && ` · ${reason}`}
            </span>
          </span>
          <Badge tone={changeTones[kind]}>{changeWords[kind]}</Badge>
          <ChevronRight className="muted change-chevron" />
        </button>
        {children}
      </div>
      {(isOpen || releaseNotes.length > 0 || hasTwoVersions(change)) && (
        <div className="change-body stack">
          {releaseNotes.length > 0 && <ReleaseNotes notes={isOpen ? releaseNotes : releaseNotes.slice(0, 3)} />}
          {hasTwoVersions(change) && (
            <button type="button" className="link small" aria-label={`What changed in ${name}`} onClick={compare}>
              What changed: its changelog and its source
            </button>
          )}
          {isOpen && <TextDiff before={from?.text} after={to?.text} />}
          {isOpen && compareUrl && (
            <ExternalLink href={compareUrl}>
              {to?.origin?.kind === 'haxelib' ? 'See its versions' : 'Compare the commits'}
            </ExternalLink>
          )}
        </div>
      )}
    </li>
  );
}

interface HaxeChangeProps {
  /** With a name, another key of .haxerc than the version. */
  haxe: NonNullable<PinDiff['haxe']> & { name?: string };
  children?: ReactNode;
}

export function HaxeChangeRow({ haxe, children }: HaxeChangeProps) {
  return (
    <li className="change tone-accent row" aria-label={haxe.name ?? 'Haxe'}>
      <div className="change-head grow">
        <span className="change-symbol" aria-hidden>
          ~
        </span>
        <span className="change-text grow">
          <b>{haxe.name ?? 'Haxe'}</b>
          <span className="muted small prose">
            {describeHaxeChange(haxe)}
            {haxe.reason && ` · ${haxe.reason}`}
          </span>
        </span>
        <Badge tone="accent">{haxe.name ? 'setting' : 'compiler'}</Badge>
        <ChevronRight visibility="hidden" />
      </div>
      {children}
    </li>
  );
}
