import { useState } from 'react';
import type { TemplateName } from '../../../shared/contract/projects';
import { isActive } from '../../../shared/contract/tasks';
import { listWords } from '../../../shared/format';
import { call } from '../../app/engine';
import { showView } from '../../app/navigation';
import { cancelJob } from '../../state/jobs';
import { showProject } from '../../state/projects';
import { Dialog } from '../../ui/Dialog';
import { Checkbox, TextField } from '../../ui/Field';
import { ProgressLine } from '../../ui/ProgressLine';
import { fractionOf, useDownloads } from '../downloads/public';
import { LocationField } from './LocationField';
import { closeDialog, usualLocation } from './store';

const templateTexts: Record<TemplateName, [title: string, text: string]> = {
  flixel: ['Flixel', 'A small 2D game to play'],
  openfl: ['OpenFL', 'Animated graphics'],
  heaps: ['Heaps', 'A game in the browser'],
  'heaps-hl': ['Heaps on HashLink', 'A game on the desktop'],
  js: ['JavaScript', 'For a web page or Node'],
  neko: ['Neko', 'For the command line'],
  interp: ['Interpreter', 'Runs inside the compiler'],
  library: ['Library', 'With tests that pass'],
};

function Progress() {
  const active = useDownloads((state) => state.tasks).filter(isActive);
  const step = active.length > 0 ? `Downloading ${listWords(active.map(({ title }) => title))}` : 'Setting it up';
  const isMeasured = active.some(({ totalBytes }) => totalBytes);
  const fraction = isMeasured ? active.reduce((sum, task) => sum + fractionOf(task), 0) / active.length : undefined;
  return <ProgressLine label="Progress of the new project" step={step} fraction={fraction} />;
}

export default function NewProjectDialog() {
  const [name, setName] = useState('');
  const [parent, setParent] = useState(usualLocation);
  const [template, setTemplate] = useState<TemplateName>('js');
  const [git, setGit] = useState(true);
  const create = async () => {
    showProject(await call('projects.create', { parent, name, template, git }));
    showView('overview');
    closeDialog();
  };
  return (
    <Dialog
      isWide
      title="New project"
      description="On the newest stable Haxe, with its libraries pinned, ready to build and run."
      confirm={{
        title: 'Create project',
        run: create,
        disabledReason: name.trim() === '' && 'Give the project a name',
      }}
      whileBusy={<Progress />}
      onClose={() => cancelJob('create').then(closeDialog)}
    >
      <TextField label="Name" placeholder="my-game" value={name} onChange={setName} />
      <LocationField value={parent} onChange={setParent} />
      <div className="templates" role="radiogroup" aria-label="Template">
        {Object.entries(templateTexts).map(([option, [title, text]]) => (
          <label key={option} className="template">
            <input
              type="radio"
              name="template"
              checked={template === option}
              onChange={() => setTemplate(option as TemplateName)}
            />
            <b>{title}</b>
            <span className="muted small">{text}</span>
          </label>
        ))}
      </div>
      <Checkbox checked={git} onChange={setGit}>
        Start a git repository, with a first commit
      </Checkbox>
    </Dialog>
  );
}
