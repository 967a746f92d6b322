import { shellWord } from '../../system/shell-word';

/** The Haxe extension puts quotes round any other path, and then starts it with no shell to take them off. */
export const isPlainPath = (path: string): boolean => /^[\w.:/\\-]+$/.test(path);

/** The Lime extension gives this to the terminal's shell, which may be PowerShell, and also to cmd.exe or sh. */
function limeCommand(platform: NodeJS.Platform, haxelib: string): string {
  if (platform !== 'win32') return `${shellWord(platform, haxelib)} run lime`;
  // To PowerShell, a line that begins with a quote is a text and no command.
  return isPlainPath(haxelib) ? `${haxelib.replaceAll('\\', '/')} run lime` : `cmd /d /c call "${haxelib}" run lime`;
}

/** How VS Code's extensions are to start the shims. */
export function programSettings(platform: NodeJS.Platform, { haxe, haxelib }: Record<'haxe' | 'haxelib', string>) {
  // The extension puts haxelib's folder first on PATH, where it then finds a bare `haxe`.
  return { haxe: isPlainPath(haxe) ? haxe : 'haxe', haxelib, lime: limeCommand(platform, haxelib) };
}
