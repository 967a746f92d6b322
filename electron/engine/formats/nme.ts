import { isAbsolute, join } from 'node:path';
import { orElse } from '../../../shared/errors';
import { readText } from '../system/text';
import type { Format } from './description';
import { limeFormat } from './lime';
import { desktopTarget, mobileTargets } from './tool-targets';

/** Early OpenFL used NME's file names, and NME takes Lime's. Only the libraries tell them apart. */
function isNmeProject(name: string, file: string): boolean {
  const isOwnName = /\.nmml$/i.test(name);
  if (!isOwnName && !/^project\.xml$/i.test(name)) return false;
  const text = (isAbsolute(file) && orElse(() => readText(file), undefined)) || '';
  const names = (library: string) => new RegExp(`<haxelib\\s+name=["'](${library})["']`, 'i').test(text);
  return !names('lime|openfl') && (isOwnName || (names('nme') && !names('flixel')));
}

/** Lime's project file began as NME's, and what Haft reads of the two is the same. */
export const nmeFormat: Format = {
  ...limeFormat,
  kind: 'nme',
  matches: isNmeProject,
  tool: 'nme',
  describe(description, request, reading) {
    limeFormat.describe(description, request, reading);
    const { platform } = reading;
    description.targets = [desktopTarget(platform), 'neko', 'cppia', 'html5', 'flash', ...mobileTargets(platform)];
    description.libraries = description.libraries.map((need) =>
      need.isImplied && need.name === 'lime' ? { ...need, name: 'nme' } : need,
    );
    description.outputs.push(join(request.cwd, 'bin'));
  },
};
