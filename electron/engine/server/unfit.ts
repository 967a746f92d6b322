import { argumentsOf } from '../project/arguments/resolve';
import type { Section } from '../project/arguments/sections';
import { targetOf } from '../project/arguments/target';
import type { Scope } from '../project/scope';
import { defineRecord } from '../storage/records';
import { digestOf } from '../system/digest';

const coldBuilds = defineRecord<'project', { error: string }>({
  name: 'cold',
  of: 'project',
  format: 1,
  isExpendable: true,
});

/** Another compiler, pin or option earns a build a new try. Where it writes does not matter. */
function keyOf(scope: Scope, section: Section): string {
  const { output } = targetOf(section);
  const words = argumentsOf(section).filter((word) => word !== output);
  return digestOf(JSON.stringify([scope.version, section.cwd, words]));
}

/** Why this build is not to be given to the server again. */
export const whyUnfit = (scope: Scope, section: Section): string | undefined =>
  coldBuilds.read(scope, keyOf(scope, section))?.error;

export const markUnfit = (scope: Scope, section: Section, error: string): void =>
  coldBuilds.write(scope, { error }, keyOf(scope, section));
