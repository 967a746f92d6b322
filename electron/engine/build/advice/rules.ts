import { existsSync } from 'node:fs';
import { basename, dirname, join, normalize, resolve } from 'node:path';
import { commandLine } from '../../../../shared/command-line';
import type { Advice, Cure } from '../../../../shared/contract/builds';
import { listWords } from '../../../../shared/format';
import { isLinked, nameKey } from '../../../../shared/pins/pin';
import { newestStable } from '../../../../shared/versions';
import { firstDamageOf } from '../../cache/damaged-compiler';
import { newDependencyAdvice } from '../../graph/pins/new-dependencies';
import { withDependencies } from '../../graph/pins/reading';
import { labelOf } from '../../plan/demands/exactness';
import { inItsOwnCase } from '../../system/letter-case';
import { isInside } from '../../system/paths';
import { fromRoot } from '../../system/shown-path';
import { emptySubmodules } from '../../system/submodules';
import { walk } from '../../system/walk';
import { howToGetHashLink } from '../../toolchain/hashlink/locate';
import { installedReleases, locateCompiler } from '../../toolchain/locate';
import { rememberedReleases } from '../../toolchain/releases';
import { hashLinkStatus } from '../run/hashlink';
import type { FailedBuild } from './failed-build';
import { isOwnFile, librariesBlamed, libraryAt, sourceWithImports } from './failed-build';
import { newerSyntaxIn, seriesOf } from './syntax';

type Rule = (failed: FailedBuild) => Omit<Advice, 'code'> | undefined | false;

export const reviveCure: Cure = { title: 'Make it build', request: { kind: 'revive' } };
export const reviveHint = '`haft revive` searches for a compiler and libraries with which the project builds.';

const shown = ({ scope }: FailedBuild, path: string) => fromRoot(scope.folder, path);
const usedPins = ({ pins, description }: FailedBuild) => {
  const byName = new Map(pins.map((status) => [nameKey(status.name), status]));
  const names = description.libraries.filter(({ isOptional, local }) => !isOptional && !local).map(({ name }) => name);
  const used = withDependencies({ get: (name) => byName.get(nameKey(name))?.pin }, names);
  return used.map((name) => ({ name, status: byName.get(nameKey(name)) }));
};

const damagedCompiler: Rule = ({ context, scope, text }) => {
  const compiler = locateCompiler(context.host, scope);
  const isOurs = isInside(scope.layout.compilers, compiler.folder);
  const lost =
    isOurs && /Standard library not found|Type not found|[\\/]std[\\/]/.test(text) && firstDamageOf(scope, compiler);
  return lost
    ? {
        message: `Haxe ${scope.version} is damaged: ${lost} is missing.`,
        hint: 'Run `haft doctor --fix`, which downloads it again.',
        cure: { title: 'Download it again', repair: 'compiler' },
        isFinal: true,
      }
    : undefined;
};

const goneLink: Rule = (failed) => {
  const { name, classPaths } =
    usedPins(failed).find(({ status }) => status?.pin && status.state === 'broken' && isLinked(status.pin))?.status ??
    {};
  return name
    ? {
        message: `${name} is linked to ${classPaths?.[0]}, which is gone.`,
        hint: `Put that folder back, link another with \`haft link ${name} FOLDER\`, or run \`haft unlink ${name}\`.`,
        cure: { title: 'Unlink', request: { kind: 'unlink', name } },
        isFinal: true,
      }
    : undefined;
};

const emptySubmodule: Rule = (failed) => {
  const { classPaths, inputs, files, libraries } = failed.description;
  const locals = libraries.flatMap(({ local }) => (local ? resolve(local.base, local.path) : []));
  const used = [...classPaths, ...inputs, ...files, ...locals, ...failed.pins.flatMap((pin) => pin.classPaths)];
  const folder = emptySubmodules(failed.scope.folder).find((empty) => used.some((path) => isInside(empty, path)));
  return folder
    ? {
        message: `The build uses ${shown(failed, folder)}, a git submodule that is empty.`,
        hint: 'Run `haft doctor --fix`, or `git submodule update --init --recursive`.',
        cure: { title: 'Fetch the submodules', repair: 'submodules' },
        isFinal: true,
      }
    : undefined;
};

const unpinnedLibrary: Rule = (failed) => {
  const isSaid = (name: string) =>
    `${failed.failure?.message} ${failed.text}`.toLowerCase().includes(name.toLowerCase());
  const unpinned = usedPins(failed).filter(({ status }) => !status);
  // Lime blames the library whose dependency is missing.
  const { name } =
    unpinned.find((used) => isSaid(used.name)) ?? ((/Could not find haxelib/.test(failed.text) && unpinned[0]) || {});
  if (!name || failed.scope.resolveLibs !== 'scoped' || failed.errors.some(({ place }) => place?.file.endsWith('.hx')))
    return undefined;
  const need = failed.description.libraries.find((own) => nameKey(own.name) === nameKey(name));
  const user = failed.pins.find(({ pin }) => pin?.dependencies.some((own) => nameKey(own.name) === nameKey(name)));
  const who = need?.isImplied ? 'This target' : (need?.via ?? (need ? shown(failed, need.by) : user?.name));
  return {
    message: `${who} needs the library ${name}, which is not pinned.`,
    hint: `Run ${commandLine('haft add', name)}${need?.isImplied ? '' : `, or if the registry lacks it, \`haft add gh:OWNER/REPO as ${name}\``}.`,
    cure: { title: `Pin ${name}`, request: { kind: 'add', libraries: [{ source: name }] } },
  };
};

const newDependency: Rule = (failed) =>
  usedPins(failed)
    .map(({ status }) => status && newDependencyAdvice(failed.scope.folder, status))
    .find(Boolean);

const wrongCase: Rule = (failed) => {
  const { classPaths, inputs, files } = failed.description;
  const types = [...failed.text.matchAll(/Type not found : ([\w.]+)/g)].map(
    ([, type = '']) => `${type.replaceAll('.', '/')}.hx`,
  );
  const modules = types.flatMap((type) => classPaths.map((folder) => join(folder, type)));
  // A wrong class path breaks nothing by itself, and an asset only if the log names it.
  const named = [...inputs, ...files].filter((path) => failed.text.includes(basename(path)));
  const quoted = [...(failed.errors[0]?.message ?? '').matchAll(/["']([^"'\n]+\.\w+)["']/g)];
  named.push(...quoted.map(([, path = '']) => resolve(dirname(failed.description.file), path)));
  for (const path of [...named, ...(types.length > 0 ? classPaths : []), ...modules]) {
    const real = inItsOwnCase(path);
    if (!real) continue;
    return {
      message: `The project names ${shown(failed, path)}, but on the disk it is ${shown(failed, real)}. Letter case counts on this system.`,
      hint: 'Rename the one, or correct the other.',
      isFinal: true,
    };
  }
  return undefined;
};

const missingAsset: Rule = (failed) => {
  const [, named] =
    /(?:Could not find (?:asset|template) path|[Ff]ile not found|Could not find resource)[ :]+"?([^"\n]+)/.exec(
      failed.text,
    ) ?? [];
  const path =
    named && failed.description.inputs.find((input) => input.endsWith(normalize(named).replace(/[\\/]$/, '')));
  if (!path || existsSync(path)) return undefined;
  const hint = 'Restore it, or take it out of the build file. git keeps no empty folder.';
  return { message: `The project names ${shown(failed, path)}, which is not there.`, hint, isFinal: true };
};

/** The program that sh, bash, zsh or cmd.exe says it cannot find. */
const lackedProgram = (text: string) =>
  /sh: (?:line )?(?:\d+: )?([\w+.-]+): (?:command )?not found$|command not found: (\S+)|'([\w+.-]+)' is not recognized as/m
    .exec(text)
    ?.slice(1)
    .find(Boolean);

const missingHashLink: Rule = ({ text, context }) =>
  lackedProgram(text) === 'hl' && {
    message: 'A command of the build needs HashLink, and there is no hl on PATH.',
    hint: howToGetHashLink(context.host),
    cure: { title: 'Choose a HashLink', choosesHashLink: true },
    isFinal: true,
  };

const missingHdll: Rule = ({ text, context, scope }) => {
  const [, library] = /Failed to load library (\S+\.hdll)/.exec(text) ?? [];
  const { program } = (library && hashLinkStatus(context.host, scope).found) || {};
  return program
    ? {
        message: `${program} could not load ${library}.`,
        hint: `An hdll belongs beside hl, with the system libraries that it needs. Put it into ${dirname(program)}, or choose a HashLink that has it with \`haft hashlink FOLDER\`.`,
        cure: { title: 'Choose a HashLink', choosesHashLink: true },
        isFinal: true,
      }
    : undefined;
};

const missingNativeLime: Rule = ({ text }) =>
  /Failed to load library : lime\.ndll|Could not find NekoAPI interface/.test(text) && {
    message: "Lime could not load its native library, lime.ndll, which it needs for this project's icons or fonts.",
    hint: 'Pin a release of Lime that has it built for this system, or run `lime rebuild tools`.',
  };

const missingTool: Rule = ({ text }) => {
  const name =
    lackedProgram(text) ?? /(C# compiler|Java compiler|javac|Visual Studio)[^\n]*not (be )?found/i.exec(text)?.[1];
  return name
    ? {
        message: `The build needs a program that this machine lacks: ${name}.`,
        hint: 'Install it, and put it on PATH.',
        isFinal: true,
      }
    : undefined;
};

const otherTarget: Rule = (failed) => {
  const [error] = failed.errors;
  const [, name, target] = /You cannot access the (\w+) package while targeting (\w+)/.exec(error?.message ?? '') ?? [];
  if (!name || !isOwnFile(failed, error?.place?.file)) return undefined;
  const hint = 'Build for the target that it was written for, with `--target`.';
  return {
    message: `${shown(failed, error.place.file)} uses the ${name} package, which ${target} does not have.`,
    hint,
    isFinal: true,
  };
};

const droppedTarget: Rule = ({ text, scope }) => {
  const [, flag, name] = /unknown option\W+?(--?(cs|java))\b/i.exec(text) ?? [];
  if (!flag) return undefined;
  const instead = name === 'java' ? 'Write `--jvm FILE.jar` instead, or go' : 'Go';
  return {
    message: `Haxe ${scope.version} has no ${flag} target.`,
    hint: `${instead} back to Haxe 4 with \`haft use 4\`.`,
    cure: reviveCure,
  };
};

const missingImport: Rule = (failed) => {
  const [error] = failed.errors;
  const [, type] = /^(?:Type not found|Unknown identifier) : ([A-Z]\w*)$/.exec(error?.message ?? '') ?? [];
  if (!type || !isOwnFile(failed, error?.place?.file)) return undefined;
  const { file } = error.place;
  const imports = sourceWithImports(file);
  if (new RegExp(`\\b(import|using)\\s[^;]*(\\*|\\b${type}\\b)`).test(imports)) return undefined;
  const [module] = failed.pins
    .flatMap(({ classPaths }) => classPaths)
    .flatMap((folder) =>
      walk(
        folder,
        { enters: (name) => /^[a-z]\w*$/.test(name), takes: (name) => name === `${type}.hx` },
        2000,
      ).files.map((path) => fromRoot(folder, path)),
    );
  if (!module?.includes('/')) return undefined;
  const line = `import ${module.slice(0, -3).replaceAll('/', '.')};`;
  return {
    message: `${shown(failed, file)} uses ${type}, and does not import it.`,
    hint: `Add \`${line}\` to it.`,
    isFinal: true,
  };
};

/** Heaps and Flixel make a field for each asset. */
const staleAssetName: Rule = ({ errors: [error] }) => {
  const [, type, field] = /^Class<(hxd\.Res|AssetPaths)> has no field (\w+)/.exec(error?.message ?? '') ?? [];
  const hint = 'Restore the file, or correct the name in the code.';
  return type ? { message: `${type} has a field for each asset, and no file gives ${field}.`, hint } : undefined;
};

const newerSyntax: Rule = (failed) => {
  const { series, what } = newerSyntaxIn(failed) ?? {};
  if (!series) return undefined;
  const { context, scope, errors } = failed;
  const known = [...rememberedReleases(context).map(({ version }) => version), ...installedReleases(scope.layout)];
  const version = newestStable(known.filter((own) => seriesOf(own) === series)) ?? 'stable';
  const who = libraryAt(failed, errors[0]?.place?.file)?.name ?? 'The code';
  return {
    message: `${who} uses ${what}, which needs Haxe ${series}. The project is on ${scope.version}.`,
    hint: `Run \`haft use ${version}\`.`,
    cure: { title: `Use Haxe ${version}`, request: { kind: 'use', version } },
  };
};

const insideLibrary: Rule = (failed) => {
  const { name, pin } = libraryAt(failed, failed.errors[0]?.place?.file) ?? {};
  if (!name) return undefined;
  const others = librariesBlamed(failed).filter((other) => other !== name);
  return {
    message: `The error is inside ${name} ${labelOf(pin)}, which may not fit ${listWords([...others, `Haxe ${failed.scope.version}`], 'or')}.`,
    hint: `${reviveHint} To choose by hand, run \`haft update ${name}#VERSION\`.`,
    cure: reviveCure,
  };
};

/** The first that applies is the cause. */
const rules: Record<string, Rule> = {
  'damaged-compiler': damagedCompiler,
  'link-gone': goneLink,
  'empty-submodule': emptySubmodule,
  'not-pinned': unpinnedLibrary,
  'new-dependency': newDependency,
  'letter-case': wrongCase,
  'missing-asset': missingAsset,
  'no-hashlink': missingHashLink,
  'no-ndll': missingNativeLime,
  'no-tool': missingTool,
  'other-target': otherTarget,
  'dropped-target': droppedTarget,
  'missing-import': missingImport,
  'stale-asset': staleAssetName,
  'newer-syntax': newerSyntax,
  'inside-library': insideLibrary,
};

/** Why a build failed, where Haft can know. */
export function adviceFor(failed: FailedBuild): Advice | undefined {
  for (const [code, rule] of Object.entries(rules)) {
    const advice = rule(failed);
    if (advice) return { code, ...advice };
  }
  return undefined;
}

export function adviceForRun(failed: FailedBuild): Advice | undefined {
  const advice = missingHdll(failed);
  return advice ? { code: 'no-hdll', ...advice } : undefined;
}

/** For a project that has not built here yet, whose versions are therefore in doubt. */
export function doubtAbout(failed: FailedBuild): Advice | undefined {
  if (failed.failure || !failed.errors.some(({ place }) => place)) return undefined;
  const blamed = librariesBlamed(failed);
  const message = `This project has not built here yet. It may have been written for another version of ${listWords([...blamed, 'Haxe'], 'or')}.`;
  return { code: 'never-built', message, hint: reviveHint, cure: reviveCure };
}
