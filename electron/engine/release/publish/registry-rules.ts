import type { RegistryEntry } from '../../../../shared/contract/libraries';
import type { Failure } from '../../../../shared/errors';
import { during, errorCode, failuresOf } from '../../../../shared/errors';
import { listWords } from '../../../../shared/format';
import { maskSecrets } from '../../../../shared/secrets';
import { manifestName } from '../../formats/manifest';
import { callRegistry, registryEntry } from '../../sources/registry';
import type { Context } from '../../storage/context';
import type { JsonObject } from '../../system/json';
import { isJsonObject } from '../../system/json';
import { isRegistryName, isReleaseNumber, refusal } from './manifest-rules';

export interface RegistryVerdict {
  failures: Failure[];
  warnings: string[];
  /** Whether each dependency can be had. */
  hasDependencies: boolean;
}

/** Asks the registry about the version, the dependencies and the contributors. It sends nothing but their names. */
export async function askRegistry(
  context: Context,
  registry: string,
  json: JsonObject,
  signal: AbortSignal,
): Promise<RegistryVerdict> {
  const { name, version, dependencies, contributors, license, url = '', description = '' } = json;
  const server = maskSecrets(registry);
  const entryOf = (library: string) =>
    registryEntry(context, registry, library, signal).catch((error) =>
      errorCode(error) === 'unknown-library' ? undefined : Promise.reject(error),
    );
  const has = (entry: RegistryEntry | undefined, wanted: unknown) =>
    entry?.versions.some((own) => own.version === wanted);
  const lacking = async ([needed, wanted]: [string, unknown]) => {
    const entry = await entryOf(needed);
    if (!entry)
      return refusal(
        `${server} has no library named ${needed}, which ${manifestName} needs.`,
        'Correct the name, or publish that library first.',
      );
    const newest = `Its newest is ${entry.versions[0]?.version}.`;
    return isReleaseNumber(wanted) && !has(entry, wanted)
      ? refusal(`${server} has no version ${wanted} of ${needed}, which ${manifestName} needs.`, newest)
      : [];
  };
  const users = (Array.isArray(contributors) ? contributors : []).filter((user) => typeof user === 'string' && user);
  try {
    const [own, missing, areNew] = await Promise.all([
      isRegistryName(name) ? entryOf(name) : undefined,
      Promise.all(Object.entries(isJsonObject(dependencies) ? dependencies : {}).map(lacking)),
      Promise.all(users.map((user) => callRegistry(context, registry, 'isNewUser', user, signal))),
    ]);
    const failures = missing.flat();
    const verdict = { failures, warnings: [] as string[], hasDependencies: failures.length === 0 };
    if (has(own, version))
      failures.push(
        refusal(
          `${server} has ${name} ${version} already, and would overwrite it.`,
          `Raise the version in ${manifestName}.`,
        ),
      );
    for (const user of users.filter((_, index) => areNew[index] === true)) {
      // haxelib registers the one who submits, and only the first contributor may start a library.
      if (!own && user === users[0])
        verdict.warnings.push(`${user} has no account at ${server} yet. haxelib will offer to make it.`);
      else
        failures.push(
          refusal(
            `The contributor ${user} has no account at ${server}.`,
            'Correct the name, or have them run `haxelib register`.',
          ),
        );
    }
    const said = {
      description: [own?.description, description],
      url: [own?.website, url],
      license: [own?.license, license],
    };
    const changed = Object.entries(said).flatMap(([key, [before, now]]) => (own && before !== now ? key : []));
    if (changed.length > 0)
      verdict.warnings.push(`This changes the ${listWords(changed)} of ${name}, so only its owner can submit it.`);
    return verdict;
  } catch (error) {
    return {
      failures: failuresOf(during('The registry could not be asked', error)),
      warnings: [],
      hasDependencies: false,
    };
  }
}
