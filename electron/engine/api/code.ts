import { dirname, resolve } from 'node:path';
import type { HandlersOf } from '../../../shared/contract/call';
import type { codeCalls } from '../../../shared/contract/code';
import { errorCode, HaftError } from '../../../shared/errors';
import {
  accessTo,
  codeTarget,
  Display,
  draftsOf,
  keepDraft,
  projectFiles,
  readSource,
  SymbolIndex,
  saveSource,
  searchSymbols,
  typesNamed,
  writeTags,
} from '../operations/code';
import type { Session } from '../operations/session';
import { locateCompiler } from '../operations/toolchain';
import { isInside } from '../system/paths';

type Asked = { project: string; viewing?: string };

/** The compiler reports a position that it has nothing to say about as an error. */
const orNothing = <Value>(answer: Promise<Value>): Promise<Value | undefined> =>
  answer.catch((error) => (errorCode(error) === 'display-failed' ? undefined : Promise.reject(error)));

export function codeHandlers(session: Session): HandlersOf<typeof codeCalls> {
  const { context } = session;
  /** Calls may overtake each other, and only the latest text of a file counts. */
  const latestDrafts = new Map<string, number>();
  const index = new SymbolIndex();
  const lastFolders = new Map<string, string>();

  const targetFor = async ({ project, viewing = '' }: Asked, mayRun = false) => {
    const scope = session.scope(project);
    // In a library's file, the target stays that of the file from which the user came.
    if (viewing && isInside(project, resolve(project, viewing)))
      lastFolders.set(project, dirname(resolve(project, viewing)));
    const folder = (viewing && lastFolders.get(project)) || project;
    return codeTarget(context, { scope, folder, mayRun, source: viewing ? resolve(project, viewing) : undefined });
  };
  const symbolsFor = async (asked: Asked) => {
    const target = await targetFor(asked);
    return index.symbolsOn(target.classPaths, target.platformPackage);
  };
  const displayFor = async ({ project, file: name, text }: { project: string; file: string; text: string }) => {
    const { file } = accessTo(context, project, name);
    const server = session.servers.ifAllowed(project);
    if (!server) throw new HaftError('server-stopped', 'The compilation server is stopped.', 'Start it first.');
    if (!locateCompiler(context.host, session.scope(project)).installed)
      throw new HaftError('no-compiler', "The project's compiler is not on this machine yet.", 'Press Download all.');
    const { scope, section } = await targetFor({ project, viewing: file }, true);
    // The compiler refuses the lone surrogates that stand for a file's stray bytes.
    const valid = Buffer.from(text).toString();
    return new Display({ server, scope, section, file, text: valid, arrows: context.settings.read().arrowSignatures });
  };

  return {
    'code.read': ({ project, file: name }) => {
      const { file, isShared } = accessTo(context, project, name);
      return readSource(file, isShared);
    },
    'code.save': ({ project, file: name, text, version }) => {
      const { file, isShared } = accessTo(context, project, name);
      if (!isShared) return saveSource(file, text, version);
      const hint =
        'To change it, press Patch this file. To work on the whole library, link a copy of it with `haft link`.';
      throw new HaftError('read-only', `${file} is shared by all projects, so it is read only.`, hint);
    },
    'code.drafts': ({ project }) => draftsOf(session.owner(project)),
    'code.keepDraft': ({ project, file, text, version, sequence }) => {
      if (sequence < (latestDrafts.get(file) ?? 0)) return;
      latestDrafts.set(file, sequence);
      keepDraft(session.owner(project), file, text === undefined ? undefined : { file, text, version });
    },
    'code.files': ({ project }) => projectFiles(project),
    'code.symbols': async ({ query, ...asked }) => searchSymbols(await symbolsFor(asked), query),
    'code.typesNamed': async ({ name, ...asked }) => typesNamed(await symbolsFor(asked), name),
    'code.classPaths': async (asked) => (await targetFor(asked)).classPaths,
    'code.writeTags': async (asked) =>
      writeTags(index, asked.project, (await targetFor(asked)).classPaths, context.host),
    'code.complete': async (asked) => (await displayFor(asked)).complete(asked.offset),
    'code.hover': async (asked) => orNothing((await displayFor(asked)).hover(asked.offset)),
    'code.signature': async (asked) => orNothing((await displayFor(asked)).signature(asked.offset)),
    'code.definition': async (asked) => orNothing((await displayFor(asked)).definition(asked.offset)),
    'code.diagnostics': async (asked) => (await displayFor(asked)).diagnostics(),
  };
}
