import { HaftError } from '../../../../shared/errors';
import { pinsOf } from '../../../engine/project/pins';
import { writeError } from '../output';
import { type Shim, scopeOf } from '../shim';
import { runHaxelib } from '.';

/** `lime`, `openfl` and `flixel`, which their own `setup` would install with sudo as aliases of `haxelib run`. */
export const runAlias =
  (name: string) =>
  async (shim: Shim, args: string[]): Promise<number> => {
    if (args.join(' ') === 'setup') {
      writeError(`There is nothing to set up: Haft provides the ${name} command, and the pins name its libraries.\n`);
      return 0;
    }
    const scope = scopeOf(shim);
    const pins = pinsOf(scope);
    const library = name === 'flixel' && pins.spellingOf('flixel-tools') ? 'flixel-tools' : name;
    if (scope.resolveLibs === 'scoped' && !pins.spellingOf(library))
      throw new HaftError('pin-missing', `${name} is not pinned in ${scope.folder}.`, `Run \`haft add ${name}\`.`);
    return runHaxelib(shim, ['run', library, ...args]);
  };
