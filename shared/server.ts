export const editorPortWarning =
  'The port has no password: any program on this machine can use it to run commands as you.';
