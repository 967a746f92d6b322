export interface HaxelibLine {
  /** The command and its own words. */
  words: string[];
  /** All switches but the two below, as they were written. */
  switches: string[];
  folders: string[];
  remote?: string;
}

/** haxelib takes switches with one dash or two, from anywhere on the line up to the word `run`. */
export function parseHaxelibLine(args: readonly string[]): HaxelibLine {
  const line: HaxelibLine = { words: [], switches: [], folders: [] };
  const rest = [...args];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const name = /^--?([^-].*)$/.exec(word)?.[1];
    if (name === undefined) {
      line.words.push(word);
      if (line.words.length === 1 && (word === 'run' || word === 'run-dir')) line.words.push(...rest.splice(0));
    } else if (name === 'cwd' && rest.length > 0) line.folders.push(rest.shift() ?? '');
    else if ((name === 'R' || name === 'remote') && rest.length > 0) line.remote = rest.shift();
    else line.switches.push(word);
  }
  return line;
}

export const hasSwitch = ({ switches }: HaxelibLine, name: string): boolean =>
  switches.some((word) => word.replace(/^-+/, '') === name);
