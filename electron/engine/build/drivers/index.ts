import type { BuildKind } from '../../../../shared/contract/builds';
import { formatOf } from '../../formats';
import type { BuildRequest } from '../../formats/description';
import { commandDriver } from './command';
import type { BuildDriver } from './driver';
import { flowDriver } from './flow';
import { hxmlDriver } from './hxml';
import { limeDriver } from './lime';
import { nmeDriver } from './nme';

const drivers: Record<BuildKind, BuildDriver> = {
  hxml: hxmlDriver,
  lime: limeDriver,
  flow: flowDriver,
  nme: nmeDriver,
};

export const driverFor = ({ file, command }: BuildRequest): BuildDriver =>
  command ? commandDriver : (drivers[formatOf(file)?.kind as BuildKind] ?? hxmlDriver);
