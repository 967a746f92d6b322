type Shell = 'sh' | 'cmd';
/** Gives the value of a `${NAME}`, given the character that follows it. */
type LookUp = (variable: string, following: string) => string;

const variable = /\$\{[^${}]*\}/g;

const dialects: Record<Shell, { parts: RegExp; plain: RegExp; inQuotes(text: string): string }> = {
  sh: {
    parts: /"(?:[^"\\]|\\.)*"|'[^']*'|\$\{[^${}]*\}/g,
    plain: /^[\p{L}\d_./:+=,@%-]*$/u,
    inQuotes: (text) => text.replace(/["$`\\]/g, '\\$&'),
  },
  cmd: {
    // A whole word, since cmd.exe would take the rest of a path for a switch.
    parts: /"[^"]*"|[^\s"&|<>()]+/g,
    plain: /^[\p{L}\d_./:\\-]*$/u,
    // Quotes do not stop `%NAME%`. An empty piece of a variable after each percent sign does.
    inQuotes: (text) => text.replaceAll('%', '%%cd:~,%').replace(/(\\+)$/, '$1$1'),
  },
};

/** Fills in a command's variables so that the shell takes each value as text, whatever signs it holds. */
export function expandInShell(shell: Shell, written: string, lookUp: LookUp): string {
  const { parts, plain, inQuotes } = dialects[shell];
  // Without /d, cmd.exe stays on its drive.
  const line =
    shell === 'cmd' ? written.replace(/((?:^|[&|(])\s*(?:cd|chdir)) +(?!\/d\b)(?=[^\s&|])/gi, '$1 /d ') : written;
  return line.replace(parts, (part, start: number) => {
    const values: string[] = [];
    const filled = (escaped: (value: string) => string) =>
      part.replace(variable, (name, at: number) => {
        const value = lookUp(name, line.charAt(start + at + name.length));
        values.push(value);
        return escaped(value);
      });
    if (part.startsWith('"')) return filled(inQuotes);
    if (shell === 'sh' && part.startsWith("'")) return filled((value) => value.replaceAll("'", "'\\''"));
    const bare = filled((value) => value);
    return values.every((value) => plain.test(value)) ? bare : `"${filled(inQuotes)}"`;
  });
}
