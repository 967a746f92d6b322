import { memo, useEffect, useState } from 'react';
import { findPlace } from '../../../shared/problems/place';
import { plainText } from '../../../shared/problems/terminal-text';
import { openInEditor } from '../../state/open-in-code';
import { colouredText } from './buffer';
import { LogText } from './LogText';
import { locate } from './store';

interface LinkedLineProps {
  project: string;
  text: string;
  query?: string;
}

/** A line of output in which a place is a link, once its file is known to exist. Only lines on show are read. */
export const LinkedLine = memo(({ project, text, query = '' }: LinkedLineProps) => {
  const plain = plainText(colouredText(text));
  const mention = findPlace(plain);
  const name = mention?.place.file;
  const [found, setFound] = useState<{ name: string; file?: string }>();
  useEffect(() => {
    if (name) locate(project, name).then((file) => setFound({ name, file }));
  }, [project, name]);
  const file = found?.name === name ? found?.file : undefined;
  if (!mention || !file) return <LogText text={text} query={query} />;
  const { start, end, place } = mention;
  return (
    <>
      <LogText text={text} query={query} end={start} />
      <button type="button" className="log-link" title={file} onClick={() => openInEditor(project, { ...place, file })}>
        <LogText {...{ text, query, start, end }} />
      </button>
      <LogText text={text} query={query} start={end} />
    </>
  );
});
