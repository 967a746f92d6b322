import { Circle, Lock, X } from 'lucide-react';
import { useState } from 'react';
import { baseName, changeBench, closeFile, isUnsaved, saveFile, useBench } from '../../state/open-files';
import { Button } from '../../ui/Button';
import { Dialog } from '../../ui/Dialog';
import { forgetEditor } from './Editor';

export function FileTabs({ project }: { project: string }) {
  const { files, active } = useBench(project);
  const [closing, setClosing] = useState<string>();
  const close = (file: string) => {
    setClosing(undefined);
    closeFile(project, file);
    forgetEditor(project, file);
  };
  return (
    <nav className="file-tabs" aria-label="Open files">
      {files.map((open) => {
        const { file } = open;
        const isActive = file === active;
        return (
          <div key={file} className="file-tab" data-active={isActive} ref={isActive ? reveal : undefined}>
            <button
              type="button"
              title={file}
              aria-current={isActive}
              onClick={() => changeBench(project, () => ({ active: file }))}
            >
              {open.isReadOnly && <Lock />}
              {baseName(file)}
              {isUnsaved(open) && <Circle className="unsaved-dot" role="img" aria-label="unsaved" />}
            </button>
            <button
              type="button"
              aria-label={`Close ${baseName(file)}`}
              onClick={() => (isUnsaved(open) ? setClosing(file) : close(file))}
            >
              <X />
            </button>
          </div>
        );
      })}
      {closing && (
        <Dialog
          title={`Save ${baseName(closing)}?`}
          description="It has changes that are not on disk."
          confirm={{ title: 'Save', run: () => saveFile(project, closing).then(() => close(closing)) }}
          footer={
            <Button kind="danger" onClick={() => close(closing)}>
              Discard changes
            </Button>
          }
          onClose={() => setClosing(undefined)}
        />
      )}
    </nav>
  );
}

function reveal(tab: HTMLElement | null): void {
  tab?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
}
