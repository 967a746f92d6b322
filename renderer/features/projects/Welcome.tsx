import { FolderOpen, GitFork, ScanSearch, Sparkles } from 'lucide-react';
import icon from '../../../build/icon.svg';
import { shortcutLabel } from '../../app/shortcuts';
import { isDesktop } from '../../app/transport';
import { openWithDialog } from '../../state/projects';
import { ActionCard } from '../../ui/ActionCard';
import { Button } from '../../ui/Button';
import { scanWithDialog, startClone, startNewProject } from './store';

export function Welcome() {
  return (
    <div className="welcome">
      <img src={icon} alt="" width={76} height={76} />
      <h1>Welcome to Haft</h1>
      <p className="muted">From a fresh clone to a green build: the right compiler, every library, one click.</p>
      <div className="stack">
        <ActionCard
          isHighlighted
          icon={FolderOpen}
          title="Open a Haxe project"
          text="Projects that use lix work as they are."
          shortcut={shortcutLabel('Mod+O')}
        >
          <Button kind="primary" onClick={openWithDialog}>
            Open folder…
          </Button>
        </ActionCard>
        <ActionCard
          icon={GitFork}
          title="Clone a repository"
          text="From GitHub, or any git address."
          shortcut={isDesktop ? shortcutLabel('Mod+Shift+N') : undefined}
        >
          <Button onClick={startClone}>Clone…</Button>
        </ActionCard>
        <ActionCard
          icon={Sparkles}
          title="Start from a template"
          text="A Flixel, OpenFL or Heaps game, a library, or a program."
          shortcut={isDesktop ? shortcutLabel('Mod+N') : undefined}
        >
          <Button onClick={startNewProject}>New project…</Button>
        </ActionCard>
        <ActionCard
          icon={ScanSearch}
          title="Find the projects that you have"
          text="Lists every Haxe project under a folder."
        >
          <Button onClick={scanWithDialog}>Scan…</Button>
        </ActionCard>
      </div>
      {isDesktop && <p className="muted small">You can also drop a folder anywhere on this window.</p>}
    </div>
  );
}
