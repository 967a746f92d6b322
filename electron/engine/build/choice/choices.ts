import type { BuildChoices } from '../../../../shared/settings/builds';
import { buildChoicesSchema, noChoices } from '../../../../shared/settings/builds';
import { splitWords } from '../../../../shared/words';
import type { Owner } from '../../storage/records';
import { defineRecord } from '../../storage/records';
import type { JsonObject } from '../../system/json';

/** Format 1 has the user's flags as texts, and one preferred file. */
function fromFormat1({ debug, extraArguments, runArguments, watchPaths, preferredFile }: JsonObject) {
  const wordsOf = (text: unknown) => (typeof text === 'string' && text.trim() ? splitWords(text) : undefined);
  const own = {
    debug: debug === true || undefined,
    flags: wordsOf(extraArguments),
    arguments: wordsOf(runArguments),
    watch: wordsOf(watchPaths),
  };
  return { own, preferredFiles: preferredFile ? [preferredFile] : [] };
}

const choices = defineRecord({
  name: 'choices',
  of: 'project',
  format: 2,
  parse: (stored) => buildChoicesSchema.parse({ ...fromFormat1(stored), ...stored }),
});

export const choicesOf = (project: Owner): BuildChoices => choices.read(project) ?? noChoices;

export function changeChoices(project: Owner, changes: Partial<BuildChoices>): void {
  choices.write(project, buildChoicesSchema.parse({ ...choicesOf(project), ...changes }));
}
