import type { BuildChoices } from '../../../../shared/settings/builds';
import { buildChoicesSchema, noChoices } from '../../../../shared/settings/builds';
import type { Owner } from '../../storage/records';
import { defineRecord } from '../../storage/records';

const choices = defineRecord({
  name: 'choices',
  of: 'project',
  format: 1,
  parse: (stored) => buildChoicesSchema.parse(stored),
});

export const choicesOf = (project: Owner): BuildChoices => choices.read(project) ?? noChoices;

export function changeChoices(project: Owner, changes: Partial<BuildChoices>): void {
  choices.write(project, buildChoicesSchema.parse({ ...choicesOf(project), ...changes }));
}
