import type { Source } from '../../../shared/pins/source';
import type { SourceDriver } from './driver';
import { git } from './git';
import { github } from './github';
import { gitlab } from './gitlab';
import { haxelib } from './haxelib';
import { url } from './url';

const drivers: { [Kind in Source['kind']]: SourceDriver<Extract<Source, { kind: Kind }>> } = {
  haxelib,
  github,
  gitlab,
  git,
  url,
};

export const driverOf = (source: Source): SourceDriver<Source> => drivers[source.kind];
