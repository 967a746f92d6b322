import * as zod from 'zod/mini';
import { HaftError } from '../../../../shared/errors';
import { haxeVersionKind } from '../../../../shared/haxe-version';
import { lockKinds } from '../../../../shared/lock';
import { digestOf } from '../../system/digest';

export const manifestFile = 'haft-bundle.json';

const format = 1;

const schema = zod.object({
  format: zod.literal(format),
  /** The project's own compiler. A script may bring others. */
  haxe: zod.optional(zod.string().check(zod.refine((version) => /^(release|nightly)$/.test(haxeVersionKind(version))))),
  /** The files of each are in the folder that is named by its index. */
  items: zod.array(
    zod.object({
      kind: zod.enum(lockKinds),
      name: zod.string(),
      source: zod.string(),
      contents: zod.string().check(zod.regex(/^[0-9a-f]{64}$/)),
      /** A nightly's date. */
      published: zod.optional(zod.string()),
    }),
  ),
  leftOut: zod.array(zod.object({ name: zod.string(), reason: zod.string() })),
});

export type BundleManifest = zod.infer<typeof schema>;
export type BundleItem = BundleManifest['items'][number];

/** A source as a manifest spells it. A repository on this machine is not named by its path. */
export const portableSource = (source: string): string =>
  /^git:(file:|[\\/~.]|[a-z]:[\\/])/i.test(source) ? `local:${digestOf(source)}` : source;

export const formatManifest = (manifest: Omit<BundleManifest, 'format'>): string =>
  `${JSON.stringify({ format, ...manifest }, null, 2)}\n`;

export const badBundle = (file: string, cause: string): HaftError =>
  new HaftError(
    'bad-bundle',
    `${file} ${cause}.`,
    'Nothing was installed. Copy the file again, or make a new one with `haft bundle FILE`.',
  );

export function parseManifest(text: string | undefined, bundle: string): BundleManifest {
  let value: unknown;
  try {
    value = JSON.parse(text ?? '');
  } catch {
    throw badBundle(bundle, `is not a bundle of Haft's: it has no readable ${manifestFile}`);
  }
  const found = (value as { format?: unknown } | null)?.format;
  if (typeof found === 'number' && found > format)
    throw new HaftError('newer-bundle', `${bundle} has format ${found}, from a newer Haft.`, 'Update Haft.');
  const parsed = schema.safeParse(value);
  if (!parsed.success) throw badBundle(bundle, `is damaged: its ${manifestFile} is not as Haft writes it`);
  return parsed.data;
}
