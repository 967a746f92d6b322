import { useState } from 'react';
import type { Configuration } from '../../../shared/project-file';
import type { BuildChoices } from '../../../shared/settings/builds';
import { call } from '../../app/engine';
import { attempt, notify } from '../../app/notices';
import { useCall } from '../../app/use-call';
import { choose, useChoices, usePlan } from '../../state/build-plan';
import { Button } from '../../ui/Button';
import { Dialog } from '../../ui/Dialog';
import { Checkbox, TextField } from '../../ui/Field';
import type { Form } from './configuration-form';
import { configurationOf, formOf } from './configuration-form';
import { showBuildDialog, useBuilds } from './store';

interface EditorProps {
  project: string;
  shared: Record<string, Configuration>;
  /** Without one, it is the user's own. */
  edited?: string;
}

const close = () => showBuildDialog(undefined);

function Editor({ project, shared, edited }: EditorProps) {
  const choices = useChoices(project);
  const { plan } = usePlan();
  const original = (edited === undefined ? choices.own : shared[edited]) ?? {};
  const [name, setName] = useState(edited ?? '');
  const [initial] = useState(() => formOf(original));
  const [form, setForm] = useState(initial);
  const [runWhileWatching, setRunWhileWatching] = useState(choices.runWhileWatching);
  const field = (key: Exclude<keyof Form, 'debug'>) => ({
    value: form[key],
    onChange: (value: string) => setForm({ ...form, [key]: value }),
  });
  const newName = name.trim();
  const isShared = newName !== '' || edited !== undefined;

  const write = async (configuration: Configuration | null, changes: Partial<BuildChoices>) => {
    const configurations = {
      ...(edited !== undefined && { [edited]: null }),
      ...(configuration && { [newName]: configuration }),
    };
    await call('build.configure', { project, configurations });
    await choose(project, changes);
  };
  const save = async () => {
    // Only what was edited here is written, over the configuration as it is now.
    const [before, after] = [configurationOf(initial), configurationOf(form)];
    const edits = Object.entries(after).filter(
      ([key, value]) => JSON.stringify(value) !== JSON.stringify(before[key as keyof Configuration]),
    );
    const present = edited === undefined ? original : (await call('build.configurations', { project })).shared[edited];
    const configuration: Configuration = { ...(present ?? original), ...Object.fromEntries(edits) };
    const held = { mode: 'project', configuration: newName, isAll: false, runWhileWatching } as const;
    if (!isShared) await choose(project, { own: configuration, runWhileWatching });
    else if (edited !== undefined)
      await write(
        configuration,
        choices.configuration === edited ? { ...held, mode: choices.mode } : { runWhileWatching },
      );
    // The user's own flags have become this one.
    else
      await write(
        {
          ...configuration,
          ...(!configuration.command &&
            !configuration.file && { file: plan?.file, target: configuration.target ?? plan?.target }),
        },
        { ...held, own: {} },
      );
    close();
  };
  const remove = async () => {
    await write(null, choices.configuration === edited ? { configuration: '' } : {});
    const restore = () => call('build.configure', { project, configurations: { [edited ?? '']: original } });
    notify({
      tone: 'success',
      message: `${edited} is deleted from haft.json.`,
      action: { title: 'Undo', run: restore },
    });
    close();
  };
  const isTaken = newName !== edited && Object.hasOwn(shared, newName);

  return (
    <Dialog
      isWide
      title={edited === undefined ? 'Options for this project' : `The configuration ${edited}`}
      description={
        isShared
          ? 'It is kept in haft.json, for the whole team. Put quotes around a word that has spaces.'
          : 'These are yours alone, and are added to whatever you build. Give them a name to share them in haft.json.'
      }
      confirm={{
        title: 'Save',
        run: save,
        disabledReason: isTaken ? 'Another has that name' : isShared && !newName && 'It needs a name',
      }}
      footer={
        edited !== undefined && (
          <Button kind="danger" onClick={() => attempt(remove)}>
            Delete
          </Button>
        )
      }
      onClose={close}
    >
      <div className="configuration-fields">
        <TextField label="Name" placeholder="Not shared" value={name} onChange={setName} />
        <TextField label="Extra arguments" placeholder="--dce full" {...field('flags')} />
        <TextField label="Defines" placeholder="CHEATS LEVEL=3" {...field('defines')} />
        <TextField label="Program arguments" {...field('arguments')} />
        <TextField label="Environment" placeholder="LOG=all" {...field('env')} />
        <TextField label="Also watch" placeholder="assets translations" {...field('watch')} />
        <TextField label="Preview's port" placeholder="The same each time" {...field('port')} />
        <TextField label="Proxy" placeholder="/api=http://127.0.0.1:3000" {...field('proxy')} />
        {isShared && (
          <>
            <TextField
              label="Build file"
              placeholder={edited === undefined ? plan?.file : "Default mode's"}
              {...field('file')}
            />
            <TextField label="Or a command" placeholder="make docs" {...field('command')} />
            <TextField label="Target" placeholder={plan?.target} {...field('target')} />
            <TextField label="Folder to run in" placeholder="Where its paths hold" {...field('cwd')} />
          </>
        )}
      </div>
      <Checkbox checked={form.debug} onChange={(debug) => setForm({ ...form, debug })}>
        Compile with debug information
      </Checkbox>
      <Checkbox checked={runWhileWatching} onChange={setRunWhileWatching}>
        While watching, restart the program after each build
      </Checkbox>
    </Dialog>
  );
}

export function ConfigurationDialog({ project }: { project: string }) {
  const edited = useBuilds((state) => state.edited);
  const { value, isLoading } = useCall('build.configurations', { project });
  return !isLoading && <Editor project={project} shared={value?.shared ?? {}} edited={edited} />;
}
