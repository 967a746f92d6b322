import { FolderInput } from 'lucide-react';
import { useEffect, useState } from 'react';
import { notify } from '../../app/notices';
import { transport } from '../../app/transport';
import { openProject } from '../../state/projects';
import { BlankSlate } from '../../ui/BlankSlate';

function openDropped(file: File | undefined): void {
  const path = file && transport.pathOf?.(file);
  if (path) openProject(path);
  else
    notify({
      tone: 'warning',
      message: 'Haft cannot tell where that folder is.',
      hint: 'A browser hides the paths of dropped folders. Use Open folder instead.',
    });
}

/** Opens a folder that is dropped anywhere on the window. */
export function DropTarget() {
  const [isOver, setOver] = useState(false);
  useEffect(() => {
    const controller = new AbortController();
    const listen = (type: 'dragover' | 'dragleave' | 'drop', listener: (event: DragEvent) => void) => {
      const ifFiles = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        listener(event);
      };
      window.addEventListener(type, ifFiles, { signal: controller.signal });
    };
    listen('dragover', () => setOver(true));
    listen('dragleave', (event) => event.relatedTarget === null && setOver(false));
    listen('drop', (event) => {
      setOver(false);
      openDropped(event.dataTransfer?.files[0]);
    });
    return () => controller.abort();
  }, []);
  return (
    isOver && (
      <BlankSlate
        className="drop-target"
        icon={FolderInput}
        title="Drop to open"
        text="Opening a folder runs nothing from it."
      />
    )
  );
}
