import { join } from 'node:path';
import type { ResolvedSection } from '../../project/arguments/resolve';
import { isCommand } from '../../project/arguments/sections';
import { isDescription, isTargetFlag, targetOf, withoutEffects, writingInto } from '../../project/arguments/target';
import { compileSections } from '../../server/compile';
import { ownRunOf, programOfSection } from '../run/program';
import type { PreparedBuild } from '../sections';
import { sectionsOf } from '../sections';
import { cleanOutputs } from './clean';
import type { BuildDriver } from './driver';
import { noSuchAction } from './tool';

function redirected(section: ResolvedSection, folder: string): ResolvedSection {
  const options = section.options.map((option) =>
    isTargetFlag(option) || isDescription(option) ? writingInto(folder, option) : option,
  );
  return { ...section, options };
}

const readsOwnOutput = ({ sections, description: { inputs, classPaths, outputs } }: PreparedBuild) =>
  sections.length > 1 && outputs.some((output) => [...inputs, ...classPaths].includes(output));

export const hxmlDriver: BuildDriver = {
  sections: sectionsOf,
  build(context, build, job, { action = 'build', toRun, ...options }) {
    const { scope, request, sections } = build;
    if (action === 'clean') return cleanOutputs(build, job);
    if (action !== 'build') throw noSuchAction(request.file, action);
    const runsLater = (section: ResolvedSection) => section === toRun && targetOf(section).platform === 'interp';
    // Run starts that command itself, so that it can be typed to and stopped.
    const own = ownRunOf(build, toRun);
    const compiled = sections
      .map((section) => (runsLater(section) ? withoutEffects(section) : section))
      .map((section) =>
        own?.isLast ? { ...section, options: section.options.filter((option) => option !== own.option) } : section,
      )
      .filter(({ options: left, run, unread }) => unread || left.length + run.length > 0);
    return compileSections(context, scope, compiled, job, options);
  },
  program: programOfSection,
  redirect(build, folder) {
    const { sections } = build;
    // A command may read an output where the file puts it.
    if (sections.some(({ options, unread }) => unread || options.some(isCommand)) || readsOwnOutput(build))
      return undefined;
    return { ...build, sections: sections.map((section, index) => redirected(section, join(folder, `${index}`))) };
  },
  check(context, build, job, { folder, ...options }) {
    const isRead = (section: ResolvedSection) => build.description.inputs.includes(targetOf(section).output ?? '');
    const checked = build.sections
      .filter((section) => targetOf(section).platform || !section.options.some(isCommand))
      .map((section, index) =>
        isRead(section)
          ? { ...section, options: section.options.filter((option) => !isCommand(option)) }
          : redirected(withoutEffects(section), join(folder, `${index}`)),
      );
    return compileSections(context, build.scope, checked, job, options);
  },

  completions: async (_, scope, request) => sectionsOf(scope, request)[0],
};
