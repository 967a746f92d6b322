// biome-ignore lint/suspicious/noControlCharactersInRegex: that is what a terminal's sequences are made of
export const terminalSequence = /\x1b(?:\[[0-9;?]*[ -/]*[@-~]|\][^\x07\x1b]*(?:\x07|\x1b\\)?)/g;

export const plainText = (text: string): string => (text.includes('\x1b') ? text.replace(terminalSequence, '') : text);
