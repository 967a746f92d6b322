import { PatchBar } from './PatchBar';
import './code.css';
import { Braces, Code, ExternalLink, FileSearch, FolderTree, Import, Save } from 'lucide-react';
import { useState } from 'react';
import type { ProjectProps } from '../../app/feature';
import { attempt } from '../../app/notices';
import { shortPath, useSettings } from '../../app/settings';
import { shortcutLabel } from '../../app/shortcuts';
import { useCall } from '../../app/use-call';
import { usePlan } from '../../state/build-plan';
import {
  baseName,
  isUnsaved,
  type OpenFile,
  saveFile,
  showCodeDialog,
  takeDiskText,
  useBench,
} from '../../state/open-files';
import { openInCode, openInEditor, pathInProject } from '../../state/open-in-code';
import { useProjectGuard } from '../../state/projects';
import { BlankSlate } from '../../ui/BlankSlate';
import { Button, IconButton } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { containsWords } from '../../ui/filter';
import { controlServer, useIsServerUp } from '../server/public';
import { useEditorActions } from './actions';
import { Editor } from './Editor';
import { useImportChoice } from './editor/import-class';
import { useHelpFailure } from './editor/source';
import { FileTabs } from './FileTabs';
import { QuickPick } from './QuickPick';

interface FileProps {
  project: string;
  open: OpenFile;
}

function Actions({ project, open }: FileProps) {
  const { importClass } = useEditorActions();
  const needsHaxe = useProjectGuard({ needsHaxe: true });
  const editor = useSettings(({ settings }) => settings.editor);
  const detected = useCall('editor.detect', {}).value;
  const hint = (label: string, shortcut: string) => ({ label, title: `${label} (${shortcutLabel(shortcut)})` });
  return (
    <div className="tab-actions">
      <IconButton
        icon={Save}
        {...hint('Save', 'Mod+S')}
        disabledReason={!isUnsaved(open) && 'Nothing to save'}
        onClick={() => attempt(saveFile(project, open.file))}
      />
      {importClass && (
        <IconButton icon={Import} {...hint('Import class', 'Mod+I')} onClick={() => attempt(importClass)} />
      )}
      <IconButton icon={FileSearch} {...hint('Go to file', 'Mod+P')} onClick={() => showCodeDialog('files')} />
      <IconButton
        icon={Braces}
        {...hint('Go to symbol', 'Mod+Shift+P')}
        disabledReason={needsHaxe}
        onClick={() => showCodeDialog('symbols')}
      />
      <IconButton
        icon={FolderTree}
        label="Class paths"
        disabledReason={needsHaxe}
        onClick={() => showCodeDialog('classPaths')}
      />
      {(editor === '' ? detected : editor !== 'haft') && (
        <IconButton
          icon={ExternalLink}
          label="Open in your editor"
          onClick={() => openInEditor(project, { file: open.file, line: 1 })}
        />
      )}
    </div>
  );
}

function Conflict({ project, open: { file, conflict } }: FileProps) {
  if (!conflict) return null;
  const isDeleted = conflict.version === '';
  return (
    <Callout
      tone="warning"
      message={`${baseName(file)} was ${isDeleted ? 'deleted' : 'changed'} elsewhere. Which text should be kept?`}
    >
      <Button onClick={() => takeDiskText(project, file)}>{isDeleted ? 'Close it' : "Take the disk's"}</Button>
      <Button onClick={() => attempt(saveFile(project, file, true))}>Save mine</Button>
    </Callout>
  );
}

function StatusLine({ project, open: { file, isReadOnly } }: FileProps) {
  const { failure } = useHelpFailure();
  const target = usePlan().plan?.activeTarget;
  const isUp = useIsServerUp(project);
  const needsHaxe = useProjectGuard({ needsHaxe: true });
  const problem =
    needsHaxe ?? (failure && failure.code !== 'server-stopped' && `${failure.message} ${failure.hint ?? ''}`);
  return (
    <div className="code-status row muted">
      <span className="grow truncate">{shortPath(pathInProject(project, file))}</span>
      {isReadOnly && <span>Read only</span>}
      {!file.endsWith('.hx') ? null : problem ? (
        <span className="truncate toned tone-warning" title={problem}>
          {problem}
        </span>
      ) : isUp ? (
        <span className="truncate">Code help{target && ` for ${target}`}</span>
      ) : (
        <button
          type="button"
          className="link"
          title="It compiles the project, and so runs its macros"
          onClick={() => controlServer(project, 'start')}
        >
          Turn on code help
        </button>
      )}
    </div>
  );
}

function ImportChoice({ paths, choose }: { paths: string[]; choose(path: string): void }) {
  const [typed, setTyped] = useState('');
  const picks = paths
    .filter((path) => containsWords(path, typed))
    .map((path) => ({ id: path, name: path, onPick: () => attempt(() => choose(path)) }));
  const onClose = () => useImportChoice.setState({ choice: undefined });
  return (
    <QuickPick
      title="Import which type?"
      {...{ typed, picks, onClose }}
      onType={setTyped}
      emptyText="None of them matches."
    />
  );
}

export default function CodeView(props: ProjectProps) {
  const project = props.project.path;
  const { files, active } = useBench(project);
  const { plan } = usePlan();
  const { choice } = useImportChoice();
  const needsHaxe = useProjectGuard({ needsHaxe: true });
  const open = files.find(({ file }) => file === active);
  if (!open) {
    return (
      <BlankSlate
        icon={Code}
        title="Make a quick fix"
        text={`Press ${shortcutLabel('Mod+P')} to open any file of the project by its name.`}
      >
        <Button kind="primary" onClick={() => showCodeDialog('files')}>
          Go to file…
        </Button>
        <Button disabledReason={needsHaxe} onClick={() => showCodeDialog('symbols')}>
          Go to symbol…
        </Button>
        {plan && (
          <Button onClick={() => openInCode(project, plan.file)}>
            Edit the {plan.kind === 'hxml' ? 'hxml' : 'project file'}
          </Button>
        )}
      </BlankSlate>
    );
  }
  return (
    <div className="code-view">
      <div className="code-bar">
        <FileTabs project={project} />
        <Actions project={project} open={open} />
      </div>
      <Conflict project={project} open={open} />
      {open.isReadOnly && <PatchBar key={`patch ${open.file}`} {...props} file={open.file} />}
      <Editor key={open.file} project={project} open={open} />
      <StatusLine project={project} open={open} />
      {choice && <ImportChoice {...choice} />}
    </div>
  );
}
