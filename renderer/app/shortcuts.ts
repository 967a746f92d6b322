const isMac = navigator.userAgent.includes('Mac');

const keyCodes: Record<string, string> = { ',': 'Comma', '.': 'Period', '`': 'Backquote' };

export function matchesShortcut(event: KeyboardEvent, shortcut: string): boolean {
  const parts = shortcut.split('+');
  const key = parts.at(-1) ?? '';
  // On layouts without Latin letters, the key's place stands in for its letter.
  const isSameKey =
    event.key?.toLowerCase() === key.toLowerCase() ||
    (!/^[a-z]$/i.test(event.key) && [keyCodes[key], `Key${key}`, `Digit${key}`].includes(event.code));
  return (
    isSameKey &&
    (isMac ? event.metaKey : event.ctrlKey) === parts.includes('Mod') &&
    event.shiftKey === parts.includes('Shift') &&
    event.altKey === parts.includes('Alt')
  );
}

export function shortcutLabel(shortcut: string): string {
  if (!isMac) return shortcut.replace('Mod', 'Ctrl');
  return shortcut.replace('Mod+', '⌘').replace('Shift+', '⇧').replace('Alt+', '⌥');
}
