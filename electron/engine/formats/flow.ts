import { join, resolve } from 'node:path';
import type { Format } from './description';
import { completionFileOf, desktopTarget, mobileTargets } from './tool-targets';

/** A Flow project is JSON with few rules, so only its flat blocks of texts are read. */
function blocksNamed(key: string, text: string): [name: string, value: string][][] {
  return [...text.matchAll(new RegExp(`\\b${key}["']?\\s*:\\s*\\{([^{}]*)`, 'g'))].map(([, block = '']) =>
    [...block.matchAll(/([\w.-]{1,200})["']?\s*:\s*["']([^"']*)["']/g)].map(([, name = '', value = '']) => [
      name,
      value,
    ]),
  );
}

const describeFlow: Format['describe'] = (description, { file, cwd }, { read, platform }) => {
  const text = (read(file) ?? '').replace(/(^|[^:])\/\/.*/g, '$1');
  description.builds = true;
  description.targets = ['web', desktopTarget(platform), ...mobileTargets(platform)];
  description.libraries.push({ name: 'flow', by: file, isImplied: true });
  // The first block is the project's own; later ones stand under an `if`.
  for (const [index, block] of blocksNamed('dependencies', text).entries())
    for (const [name, wanted] of block) {
      const version = /^\*?$/.test(wanted.trim()) ? undefined : wanted.trim();
      description.libraries.push({ name, version, by: file, ...(index > 0 && { condition: 'under an if' }) });
    }
  const copied = blocksNamed('files', text).flatMap((block) => block.map(([, value]) => value.split('=>')[0] ?? ''));
  description.classPaths.push(cwd, join(cwd, 'src'));
  description.inputs.push(join(cwd, 'assets'), ...copied.filter(Boolean).map((path) => resolve(cwd, path.trim())));
  description.outputs.push(
    resolve(cwd, /\boutput["']?\s*:\s*["']([^"']+)/.exec(text)?.[1] ?? 'bin'),
    completionFileOf(file),
  );
};

export const flowFormat: Format = {
  kind: 'flow',
  // JavaScript's Flow has files such as index.js.flow.
  matches: (name) => /(?<!\.[cm]?jsx?)\.flow$/i.test(name),
  isBuild: true,
  tool: 'flow',
  describe: describeFlow,
};
