import * as zod from 'zod/mini';

export const projectFileName = 'haft.json';

const about = <Schema extends zod.ZodMiniType>(description: string, schema: Schema) =>
  zod.optional(schema).check(zod.describe(description));
const texts = zod.array(zod.string());

export const configurationSchema = zod.strictObject({
  file: about("The build file, from the project's root. Without one, that of default mode.", zod.string()),
  command: about(
    'A shell command to run in place of a build file, on the pinned toolchain. It takes no target, debug, defines or flags.',
    zod.string(),
  ),
  cwd: about("The folder that it runs in, from the project's root.", zod.string()),
  target: about("One target of an hxml file, or Lime's target.", zod.string()),
  debug: about('Builds with debug information.', zod.boolean()),
  defines: about('Each is NAME or NAME=VALUE.', zod.array(zod.string().check(zod.regex(/^[^-\s=][^\s=]*(=|$)/)))),
  flags: about('More arguments for the compiler, or for Lime.', texts),
  arguments: about('For the program.', texts),
  env: about('Variables for the build and the program.', zod.record(zod.string(), zod.string())),
  watch: about('More files and folders for Watch to follow.', texts),
  port: about("The preview's port.", zod.int().check(zod.gte(1), zod.lte(65_535))),
  proxy: about(
    'Paths that the preview sends on, each to an address.',
    zod.record(zod.string().check(zod.startsWith('/')), zod.url({ protocol: /^https?$/ })),
  ),
  export: about(
    'What `haft export` does besides.',
    zod.strictObject({
      before: about('A shell command to run first.', zod.string()),
      files: about("More files and folders for the zip, from the project's root.", texts),
    }),
  ),
});

export type Configuration = zod.infer<typeof configurationSchema>;

/** What a team shares. */
export const projectFileSchema = zod.strictObject({
  $schema: zod.optional(zod.string()),
  format: about('The version of this format.', zod.literal(1)),
  configurations: about('Ways to build, by name.', zod.record(zod.string(), configurationSchema)),
  hold: about(
    'For each library, the range that updates stay within, such as 5.x.',
    zod.record(zod.string(), zod.string()),
  ),
  tests: about('The hxml files, or the configurations, that `haft test` runs.', texts),
  publish: about(
    'What `haft publish` packs.',
    zod.strictObject({
      files: about(
        'Files, folders and patterns, in place of all that git tracks. One with ! in front is left out.',
        texts,
      ),
      notSecret: about('Files that look like a key or a secret, and may be published.', texts),
      unchecked: about('Modules that are not compiled in the check, such as those for an optional library.', texts),
    }),
  ),
});

export type ProjectFile = zod.infer<typeof projectFileSchema>;
