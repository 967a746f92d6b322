import { useState } from 'react';
import { type TemplateName, templateNames } from '../../../shared/contract/projects';
import { chooseFolder } from '../../app/choose-folder';
import { call } from '../../app/engine';
import { showView } from '../../app/navigation';
import { useSettings } from '../../app/settings';
import { showProject } from '../../state/projects';
import { Button } from '../../ui/Button';
import { Dialog } from '../../ui/Dialog';
import { TextField } from '../../ui/Field';
import { useProjectDialogs } from './store';

const templateTexts: Record<TemplateName, [title: string, text: string]> = {
  js: ['JavaScript', 'For a web page or Node'],
  neko: ['Neko', 'For the command line'],
  interp: ['Interpreter', 'Runs inside the compiler'],
  flixel: ['Flixel', 'A small 2D game'],
  openfl: ['OpenFL', 'Animated graphics'],
  heaps: ['Heaps', 'In the browser'],
  'heaps-hl': ['Heaps, native', 'On HashLink'],
  library: ['Library', 'With tests'],
};

export default function NewProjectDialog() {
  const [name, setName] = useState('');
  const [parent, setParent] = useState(useSettings.getState().about.home);
  const [template, setTemplate] = useState<TemplateName>('js');
  const close = () => useProjectDialogs.setState({ isCreating: false });
  const create = async () => {
    showProject(await call('projects.create', { parent, name, template }));
    showView('overview');
    close();
  };
  return (
    <Dialog
      title="New project"
      description="A small program on the newest stable Haxe, ready to build."
      confirm={{
        title: 'Create project',
        run: create,
        disabledReason: name.trim() === '' && 'Give the project a name',
      }}
      onClose={close}
    >
      <TextField label="Name" placeholder="my-game" value={name} onChange={setName} />
      <TextField label="Location" value={parent} onChange={setParent}>
        <Button onClick={async () => setParent((await chooseFolder('Choose a location')) ?? parent)}>Browse…</Button>
      </TextField>
      <div className="templates" role="radiogroup" aria-label="Template">
        {templateNames.map((option) => (
          <label key={option} className="template">
            <input type="radio" name="template" checked={template === option} onChange={() => setTemplate(option)} />
            <b>{templateTexts[option][0]}</b>
            <span className="muted small">{templateTexts[option][1]}</span>
          </label>
        ))}
      </div>
    </Dialog>
  );
}
