import * as zod from 'zod/mini';
import { configurationSchema } from '../project-file';

export const defaultBuildPatterns = [
  'project.hxp',
  '*.lime',
  '*.flow',
  'project.xml',
  'build.hxml',
  '*.hxml',
  '*.nmml',
  '*.xml',
];
export const defaultEditorPort = 6878;

/** Spelt out, so that the window does not need the schema. */
export const noChoices: BuildChoices = {
  mode: 'default',
  file: '',
  configuration: '',
  isAll: false,
  preferredFiles: [],
  targets: {},
  activeTargets: {},
  own: {},
  runWhileWatching: false,
  servesEditors: false,
  plugins: [],
};

const textByFile = zod.catch(zod.record(zod.string(), zod.string()), {});

/** One person's choices for one project. Paths count from the project's root. */
export const buildChoicesSchema = zod.object({
  mode: zod.catch(zod.enum(['default', 'project']), 'default'),
  /** The build file of project mode. */
  file: zod.catch(zod.string(), ''),
  /** The configuration of project mode, which comes before its file. */
  configuration: zod.catch(zod.string(), ''),
  /** In project mode, the window builds every part. */
  isAll: zod.catch(zod.boolean(), false),
  /** The answers to "which of these files?" in default mode: one for each folder. */
  preferredFiles: zod.catch(zod.array(zod.string()), []),
  /** What to build of each file. An hxml file without an entry builds all of its targets. */
  targets: textByFile,
  /** The target of each hxml file that completions use. */
  activeTargets: textByFile,
  /** The configuration that has no name, and is not shared. The window lays it over whatever it builds. */
  own: zod.catch(configurationSchema, {}),
  runWhileWatching: zod.catch(zod.boolean(), false),
  servesEditors: zod.catch(zod.boolean(), false),
  /** The classes that run around its builds. A project's own files cannot turn one on. */
  plugins: zod.catch(zod.array(zod.object({ module: zod.string(), className: zod.string() })), []),
});

export type BuildChoices = zod.infer<typeof buildChoicesSchema>;

export const buildSettings = {
  buildPatterns: zod.catch(zod.array(zod.string()), defaultBuildPatterns),
  severalBuildFiles: zod.catch(zod.enum(['first', 'ask']), 'first'),
  nekoCheck: zod.catch(zod.boolean(), true),
  /** Empty means the one that is detected, `haft` the Code view; anything else is a command. */
  editor: zod.catch(zod.string(), ''),
  arrowSignatures: zod.catch(zod.boolean(), false),
  serverStart: zod.catch(zod.enum(['demand', 'open', 'manual']), 'demand'),
  serverPort: zod.catch(zod.int().check(zod.gte(1), zod.lte(65_535)), defaultEditorPort),
  serverTimeoutSeconds: zod.catch(zod.number().check(zod.gte(1), zod.lte(3600)), 30),
};
