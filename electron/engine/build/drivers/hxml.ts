import { basename, join } from 'node:path';
import type { ResolvedSection } from '../../project/arguments/resolve';
import { isCommand } from '../../project/arguments/sections';
import { isDescription, isTargetFlag, targetOf, withoutEffects } from '../../project/arguments/target';
import { meaningOf } from '../../project/arguments/tokens';
import { compileSections } from '../../server/compile';
import { programOfSection } from '../run/program';
import { sectionsOf } from '../sections';
import type { BuildDriver } from './driver';
import { noSuchAction } from './tool';

function redirected(section: ResolvedSection, folder: string): ResolvedSection {
  const options = section.options.map((option) => {
    if (!isTargetFlag(option) && !isDescription(option)) return option;
    return { ...option, value: join(folder, basename(meaningOf(option)).replace(/^\.*$/, 'out')), expanded: undefined };
  });
  return { ...section, options };
}

export const hxmlDriver: BuildDriver = {
  sections: sectionsOf,
  build(context, { scope, request, sections }, job, { action = 'build', toRun, ...options }) {
    if (action !== 'build') throw noSuchAction(request.file, action);
    const runsLater = (section: ResolvedSection) => section === toRun && targetOf(section).platform === 'interp';
    const compiled = sections.map((section) => (runsLater(section) ? withoutEffects(section) : section));
    return compileSections(context, scope, compiled, job, options);
  },
  program: programOfSection,
  redirect(build, folder) {
    const { sections, description } = build;
    // A command, or a later section, may read an output where the file puts it.
    const isRead = (output: string) =>
      sections.length > 1 && [...description.inputs, ...description.classPaths].includes(output);
    if (sections.some(({ options, unread }) => unread || options.some(isCommand)) || description.outputs.some(isRead))
      return undefined;
    return { ...build, sections: sections.map((section, index) => redirected(section, join(folder, `${index}`))) };
  },
  completions: async (_, scope, request) => sectionsOf(scope, request)[0],
};
