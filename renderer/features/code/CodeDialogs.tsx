import { useState } from 'react';
import { attempt, copyText } from '../../app/notices';
import { shortPath } from '../../app/settings';
import { useCall } from '../../app/use-call';
import { baseName, type CodeDialog, showCodeDialog, viewedFile } from '../../state/open-files';
import { openInCode } from '../../state/open-in-code';
import { Badge } from '../../ui/Badge';
import { Button } from '../../ui/Button';
import { Callout } from '../../ui/Callout';
import { Dialog } from '../../ui/Dialog';
import { containsWords } from '../../ui/filter';
import { writeTags } from './actions';
import { QuickPick } from './QuickPick';

const close = () => showCodeDialog(undefined);

function GoToFile({ project }: { project: string }) {
  const [typed, setTyped] = useState('');
  const { value: files = [], failure, isLoading } = useCall('code.files', { project });
  const wanted = typed.trim().toLowerCase();
  const rank = (file: string) =>
    baseName(file).toLowerCase().startsWith(wanted) ? 0 : containsWords(baseName(file), typed) ? 1 : 2;
  const picks = files
    .filter((file) => containsWords(file, typed))
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, 100)
    .map((file) => ({
      id: file,
      name: baseName(file),
      detail: file.slice(0, -baseName(file).length),
      onPick: () => openInCode(project, file),
    }));
  const emptyText = failure?.message ?? (isLoading ? 'Looking…' : 'No file matches. Try fewer letters.');
  return <QuickPick title="Go to file" {...{ typed, picks, emptyText }} onType={setTyped} onClose={close} />;
}

function GoToSymbol({ project }: { project: string }) {
  const [typed, setTyped] = useState('');
  const {
    value = [],
    failure,
    isLoading,
  } = useCall('code.symbols', { project, viewing: viewedFile(project), query: typed });
  const picks = value.map((symbol) => ({
    id: `${symbol.file}:${symbol.line}:${symbol.name}`,
    name: symbol.name,
    detail: symbol.container,
    note: `${symbol.kind} · ${baseName(symbol.file)}:${symbol.line}`,
    onPick: () => openInCode(project, symbol.file, symbol),
  }));
  const emptyText =
    failure?.message ?? (isLoading ? 'Reading the sources…' : 'No type or field matches. Try fewer letters.');
  return <QuickPick title="Go to symbol" {...{ typed, picks, emptyText }} onType={setTyped} onClose={close} />;
}

function ClassPaths({ project }: { project: string }) {
  const { value: paths = [], failure } = useCall('code.classPaths', { project, viewing: viewedFile(project) });
  const disabledReason = paths.length === 0 && 'There are no class paths';
  const footer = (
    <>
      <Button
        disabledReason={disabledReason}
        onClick={() => copyText(paths.map(({ path }) => path).join('\n'), 'the class paths')}
      >
        Copy
      </Button>
      <Button disabledReason={disabledReason} onClick={() => attempt(writeTags(project))}>
        Write a tags file
      </Button>
    </>
  );
  const description = 'Where the compiler looks for modules for the active target, in the order that it looks.';
  return (
    <Dialog isWide title="Class paths" description={description} footer={footer} onClose={close}>
      {failure ? (
        <Callout {...failure} />
      ) : (
        <ol className="box">
          {paths.map(({ path, owner }) => (
            <li key={path} className="box-row">
              <code className="grow prose">{shortPath(path)}</code>
              <Badge>{owner}</Badge>
            </li>
          ))}
        </ol>
      )}
    </Dialog>
  );
}

export default function CodeDialogs({ dialog, project }: { dialog: CodeDialog; project: string }) {
  const Shown = { files: GoToFile, symbols: GoToSymbol, classPaths: ClassPaths }[dialog];
  return <Shown project={project} />;
}
