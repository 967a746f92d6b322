const longestUnfinishedLine = 1_000_000;
const promptMilliseconds = 40;

/**
 * Turns pieces of text into whole lines, without their line ends. With `showsPrompts`, the start of a line is passed on
 * as open once nothing has followed it for a moment, and its rest comes later.
 */
export function lineSplitter(onLines: (lines: string[], isOpen?: boolean) => void, showsPrompts = false) {
  let unfinished = '';
  let isLineOpen = false;
  let timer: NodeJS.Timeout | undefined;
  const pass = (lines: string[], isOpen?: boolean) => {
    isLineOpen = Boolean(isOpen);
    onLines(lines, isOpen);
  };
  const flush = (isOpen?: boolean) => {
    clearTimeout(timer);
    timer = undefined;
    if (unfinished !== '' || (isLineOpen && !isOpen)) pass([unfinished], isOpen);
    unfinished = '';
  };
  const write = (text: string): void => {
    const lines = (unfinished + text).split(/\r?\n/);
    unfinished = lines.pop() ?? '';
    if (lines.length > 0) pass(lines);
    if (unfinished.length > longestUnfinishedLine) flush();
    else if (showsPrompts && unfinished !== '') timer ??= setTimeout(() => flush(true), promptMilliseconds);
  };
  return { write, end: (): void => flush() };
}
