import * as z from 'zod/mini';

export const defaultBuildPatterns = ['*.lime', '*.flow', 'project.xml', 'build.hxml', '*.hxml'];
export const defaultEditorPort = 6878;

/** Spelt out, so that the window does not need the schema. */
const noChoices: BuildChoices = {
  mode: 'default',
  file: '',
  preferredFile: '',
  targets: {},
  activeTargets: {},
  debug: false,
  extraArguments: '',
  runArguments: '',
  watchPaths: '',
  runWhileWatching: false,
  servesEditors: false,
};

const textByFile = z.catch(z.record(z.string(), z.string()), {});

/** One person's choices for one project. Paths count from the project's root. */
export const buildChoicesSchema = z.object({
  mode: z.catch(z.enum(['default', 'project']), 'default'),
  /** The build file of project mode. */
  file: z.catch(z.string(), ''),
  /** The answer to "which of these files?" in default mode. */
  preferredFile: z.catch(z.string(), ''),
  /** What to build of each file. An hxml file without an entry builds all of its targets. */
  targets: textByFile,
  /** The target of each hxml file that completions use. */
  activeTargets: textByFile,
  debug: z.catch(z.boolean(), false),
  extraArguments: z.catch(z.string(), ''),
  runArguments: z.catch(z.string(), ''),
  watchPaths: z.catch(z.string(), ''),
  runWhileWatching: z.catch(z.boolean(), false),
  servesEditors: z.catch(z.boolean(), false),
});

export type BuildChoices = z.infer<typeof buildChoicesSchema>;

export const buildSettings = {
  buildPatterns: z.catch(z.array(z.string()), defaultBuildPatterns),
  severalBuildFiles: z.catch(z.enum(['first', 'ask']), 'first'),
  nekoCheck: z.catch(z.boolean(), true),
  /** Empty means the one that is detected, `haft` the Code view; anything else is a command. */
  editor: z.catch(z.string(), ''),
  arrowSignatures: z.catch(z.boolean(), false),
  serverStart: z.catch(z.enum(['demand', 'open', 'manual']), 'demand'),
  serverPort: z.catch(z.int().check(z.gte(1), z.lte(65_535)), defaultEditorPort),
  serverTimeoutSeconds: z.catch(z.number().check(z.gte(1), z.lte(3600)), 30),
  /** By project folder. */
  buildChoices: z.catch(z.record(z.string(), buildChoicesSchema), {}),
};

export const choicesOf = (settings: { buildChoices: Record<string, BuildChoices> }, project: string): BuildChoices =>
  settings.buildChoices[project] ?? noChoices;
