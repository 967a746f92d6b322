/** Lines and columns count from 1, in code points. */
export interface Place {
  file: string;
  line: number;
  column?: number;
}

/** A place as it stands in a line of output, from `start` to `end`. */
export interface Mention {
  place: Place;
  start: number;
  end: number;
  form: 'message' | 'trace' | 'frame';
}

const heading = String.raw`\s*(?:\[[A-Z]+\] | ?(?:ERROR|WARNING|INFO|HINT) +)?(?:\(macro\) )?`;
const fileAndLine = (file: string) => String.raw`(?<file>${file}):(?<line>\d+)`;
const form = (name: Mention['form'], before: string, link: string) =>
  [name, new RegExp(`^(?<before>${before})(?<link>${link})`)] as const;

const forms = [
  form(
    'message',
    heading,
    String.raw`${fileAndLine(String.raw`\S.*?`)}: (?:characters? (?<column>\d+)(?:-\d+)?|lines \d+-\d+)`,
  ),
  form(
    'frame',
    String.raw`Called from (?:[^(]* \()?`,
    String.raw`(?<file>.+?\.hx) line (?<line>\d+)(?: column (?<column>\d+))?`,
  ),
  form(
    'frame',
    String.raw`\s*(?:at|Called from) (?:[^(]*\()?`,
    String.raw`${fileAndLine(String.raw`.+?\.\w+`)}(?::(?<column>\d+))?(?=\)?$)`,
  ),
  form('frame', String.raw`\s*File "`, String.raw`(?<file>[^"]+)", line (?<line>\d+)`),
  form('trace', '', `${fileAndLine(String.raw`\S.*?\.(?:hx|hxml)`)}(?=: |:$)`),
];

/** Places stand near the start, and a bound keeps the patterns quick on any text. */
const longestPlace = 600;

export function findPlace(text: string): Mention | undefined {
  const start = text.slice(0, longestPlace);
  if (!/:\d|line \d/.test(start)) return undefined;
  for (const [name, pattern] of forms) {
    const { before = '', link = '', file, line, column } = pattern.exec(start)?.groups ?? {};
    if (!file) continue;
    const place = { file, line: Number(line), ...(column && { column: Number(column) }) };
    return { place, start: before.length, end: before.length + link.length, form: name };
  }
  return undefined;
}

export const formatPlace = ({ file, line, column }: Place): string => `${file}:${line}${column ? `:${column}` : ''}`;
