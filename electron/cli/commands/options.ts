import { Option } from 'commander';

export const markClashesOption = (): Option =>
  new Option('--mark-clashes', 'go on where a patch clashes with the new version, and mark both sides in its file');
