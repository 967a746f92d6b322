/** Why Windows cannot have a file or folder of this name, if it cannot. */
export function windowsNameFault(name: string): string | undefined {
  const [sign] = /[<>:"|?*\p{Cc}]/u.exec(name) ?? [];
  if (sign) return `it holds ${JSON.stringify(sign)}`;
  if (/[. ]$/.test(name)) return `it ends in a ${name.endsWith('.') ? 'dot' : 'space'}`;
  const [, device] = /^(con|prn|aux|nul|(?:com|lpt)[1-9¹²³]|conin\$|conout\$) *(?:\.|$)/i.exec(name) ?? [];
  return device && `${device.toUpperCase()} names a device`;
}
