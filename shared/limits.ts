/** Bounds on untrusted input, set well above real use. docs/reference/safety.md lists them for users. */
export const limits = {
  archiveBytes: 4e9,
  unpackedBytes: 8e9,
  archiveEntries: 200_000,
  textFileBytes: 8e6,
  sourceLength: 4096,
  hxmlNesting: 64,
  compilerArguments: 500_000,
  replyBytes: 32e6,
  logLines: 500_000,
  logLineLength: 10_000,
} as const;

/** The start of a text, as a copy: a mere slice would keep the whole of it in memory. */
export const startOf = (text: string, length: number): string =>
  text.length > length ? [...text.slice(0, length)].join('') : text;
