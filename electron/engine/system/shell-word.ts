/** Quotes text so that the system's shell, sh or cmd.exe, passes it on as one argument. */
export function shellWord(platform: NodeJS.Platform, text: string): string {
  if (/^[\w./:+-]+$/.test(text)) return text;
  if (platform !== 'win32') return `'${text.replaceAll("'", "'\\''")}'`;
  const quoted = `"${text.replace(/(\\*)("|$)/g, (_, slashes, quote) => `${slashes}${slashes}${quote && '\\"'}`)}"`;
  return quoted.replace(/[()%!^"<>&|]/g, '^$&');
}
