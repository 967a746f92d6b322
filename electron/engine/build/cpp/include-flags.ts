/** The compiler does not quote the class paths that it gives hxcpp, so one with a space arrives in pieces. They come last. */
export function withWholeIncludes(args: readonly string[]): string[] {
  const first = args.findIndex((word) => word.startsWith('-I'));
  if (first < 0) return [...args];
  return [
    ...args.slice(0, first),
    ...args
      .slice(first)
      .join(' ')
      .split(/ (?=-[ID]\S|-I(?: |$))/),
  ];
}
