const longestUnfinishedLine = 1_000_000;

/** Turns pieces of text into whole lines, without their line ends. */
export function lineSplitter(onLines: (lines: string[]) => void): { write(text: string): void; end(): void } {
  let unfinished = '';
  const end = () => {
    if (unfinished !== '') onLines([unfinished]);
    unfinished = '';
  };
  const write = (text: string) => {
    const lines = (unfinished + text).split(/\r?\n/);
    unfinished = lines.pop() ?? '';
    if (lines.length > 0) onLines(lines);
    if (unfinished.length > longestUnfinishedLine) end();
  };
  return { write, end };
}
