import { HaftError } from '../../../../shared/errors';
import { nameKey } from '../../../../shared/pins/pin';
import { readingOf } from '../../graph/pins/reading';
import { type Demand, demandFor } from '../demands';
import type { Draft } from '../draft';
import { type Survey, surveyProject } from '../survey';
import { isFromRegistry } from '../survey/found';

/**
 * Gives a function that puts the project's own source in place of a demand for a library with no pin: the fork or the
 * folder that its files name, or else the library of that name in its repository.
 */
export function ownSources({ context: { host }, scope }: Draft): (demand: Demand) => Demand | undefined {
  let survey: Survey | undefined;
  return ({ name, chain, source }) => {
    if (!name || scope.isGlobal) return undefined;
    survey ??= surveyProject(host, readingOf(scope, host.platform), { isLocal: true });
    const found = survey.libraries.find((library) => nameKey(library.name) === nameKey(name));
    if (found && isFromRegistry(found)) return undefined;
    const path = found ? found.path : source.kind === 'haxelib' ? survey.ownLibrary(name)?.path : undefined;
    const own = { ...demandFor({ name }, chain), isOwn: true };
    if (path !== undefined) return { ...own, path };
    if (!found) return undefined;
    if (!found.obstacle) return { ...own, ...demandFor(found, chain), subfolder: found.subfolder ?? '' };
    const hint = `Pin it with \`haft add SOURCE as ${name}\`, or take the registry's with \`haft add haxelib:${name}\`.`;
    const error = new HaftError(
      'bad-source',
      `${found.from} names a source of its own for ${name}. ${found.obstacle}`,
      hint,
    );
    return { ...own, unfetchable: { written: found.from, error } };
  };
}
