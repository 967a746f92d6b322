import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { argumentsOf } from '../project/arguments/resolve';
import type { Section } from '../project/arguments/sections';
import { targetOf } from '../project/arguments/target';
import type { Scope } from '../project/scope';
import { recordsOf } from '../storage/records';
import { digestOf } from '../system/digest';
import { readText } from '../system/text';

/** Another compiler, pin or option earns a build a new try. Where it writes does not matter. */
function recordOf(scope: Scope, section: Section): string {
  const { output } = targetOf(section);
  const words = argumentsOf(section).filter((word) => word !== output);
  return join(
    recordsOf(scope.layout, scope.folder),
    'cold',
    digestOf(JSON.stringify([scope.version, section.cwd, words])),
  );
}

/** Why this build is not to be given to the server again. */
export const whyUnfit = (scope: Scope, section: Section): string | undefined => readText(recordOf(scope, section));

export function markUnfit(scope: Scope, section: Section, error: string): void {
  try {
    mkdirSync(dirname(recordOf(scope, section)), { recursive: true });
    writeFileSync(recordOf(scope, section), error);
  } catch {
    // Without the record, the next build finds out again.
  }
}
