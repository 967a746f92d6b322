import { basename } from 'node:path';
import { toFailure } from '../../../../shared/errors';
import { completionFileOf } from '../../formats/tool-targets';
import { classPathsOf } from '../../project/arguments/resolve';
import { trialFolderOf } from '../../project/scope';
import { logFailure } from '../../system/job';
import { isFile, isFolder } from '../../system/paths';
import { runProcess } from '../../system/process';
import { sectionsOf } from '../sections';
import { ensureCompletionFile } from './completion-file';
import type { BuildDriver } from './driver';
import type { BuildTool } from './tool';
import { toolCommand } from './tool';

/** Has a tool do the work. With no stdin, a prompt of its own fails at once instead of waiting for ever. */
export const toolDriver = (tool: BuildTool): BuildDriver => ({
  sections: () => [],
  async build(context, { scope, request }, { signal, log }, { action = 'build' }) {
    const status = await runProcess(context.host, toolCommand(context.host, tool, scope, request, action), {
      signal,
      onLines: log,
    });
    if (status !== 0 || action === 'clean' || !tool.verbs.display || trialFolderOf(scope)) return status;
    // A warm build's port is no part of what completions need.
    const extra = request.extra?.filter((word, index, words) => ![word, words[index - 1]].includes('--connect'));
    await ensureCompletionFile(context, tool, scope, { ...request, extra }, { signal, isJustBuilt: true }).catch(
      (error) => {
        if (signal.aborted) throw error;
        logFailure(log, toFailure(error), 'warning');
      },
    );
    return 0;
  },
  async program({ host }, { scope, request }, { args }) {
    const extra = [...(request.extra ?? []), ...(tool.programArguments?.(args) ?? args)];
    return {
      name: request.target ?? basename(request.file),
      command: toolCommand(host, tool, scope, { ...request, extra }, 'launch'),
    };
  },
  async completions(context, scope, request, signal) {
    if (signal && tool.verbs.display) await ensureCompletionFile(context, tool, scope, request, { signal });
    const file = completionFileOf(request.file);
    const [section] = isFile(file) ? sectionsOf(scope, { file, cwd: request.cwd }) : [];
    if (!section) return undefined;
    // Lime names folders of generated code that exist only after a build.
    const absent = classPathsOf(section).flatMap(({ path, option }) => (isFolder(path) ? [] : option));
    return { ...section, options: section.options.filter((option) => !absent.includes(option)) };
  },
});
