import type { FileStore } from '../../files/file-store';
import { rebuildArchive } from '../../files/pack-folder';
import { displayPath, joinPath } from '../../files/paths';
import type { Work } from '../../files/work';
import { listModules } from '../../modules/lookup/module-list';
import type { ModuleTable } from '../../modules/lookup/module-table';
import { declarationLocation, sourcesIn } from '../../workspace/location';
import { APPLY_EDIT, applyEdit } from '../convert/edits';
import { ErrorCodes, LSPErrorCodes, ResponseError, type Location } from '../protocol';
import type { Provider, Session } from '../session';

/** The text of members, and the commands for browsing archives and modules. docs/editors.md describes them. */
export const provideArchives: Provider = (session) => {
  const { connection, workspace, documents, mapper, scheduler } = session;
  const { files } = workspace;
  /** By URI: what the client was last given. */
  const served = new Map<string, { path: string; stamp: string | undefined }>();

  connection.workspace.textDocumentContent.on(({ uri }) => {
    const path = mapper.document({ uri });
    const place = files.memberAt(path);
    if (!place) throw failure(`${uri} is not a member of an archive on this machine.`);
    const archive = files.archive(place.archive);
    if (archive.kind === 'invalid') throw failure(`The archive ${place.archive} cannot be read: ${archive.reason}.`);
    const file = files.read(path);
    if (file.kind === 'unreadable')
      throw failure(`${place.member} in ${place.archive} cannot be read: ${file.reason}.`);
    served.set(uri, { path, stamp: stampAround(files, path) });
    return { text: file.text };
  });

  const refreshMembers = (): void => {
    for (const [uri, { path, stamp }] of served) {
      const current = stampAround(files, path);
      if (current === stamp) continue;
      served.set(uri, { path, stamp: current });
      if (uri.startsWith('sar:')) connection.workspace.textDocumentContent.refresh(uri).catch(() => served.delete(uri));
    }
  };
  documents.onMemberOpened = (uri, path) =>
    served.has(uri) || served.set(uri, { path, stamp: stampAround(files, path) });
  documents.onMemberClosed = (uri) => served.delete(uri);
  workspace.subscribe(() => {
    if (served.size > 0) setImmediate(refreshMembers);
  });

  connection.onExecuteCommand(({ command, arguments: given = [] }, token) => {
    const run = COMMANDS.get(command);
    if (!run) throw new ResponseError(ErrorCodes.InvalidParams, `There is no command ${command}.`);
    const words = given.map((word: unknown) => (typeof word === 'string' ? word : undefined));
    return scheduler.answer(() => run(session, words), token);
  });

  return {
    executeCommandProvider: { commands: [...COMMANDS.keys()] },
    workspace: { textDocumentContent: { schemes: ['sar'] } },
  };
};

export const REBUILD_ARCHIVE = 'dmodls.rebuildArchive';

type Words = readonly (string | undefined)[];

const COMMANDS = new Map<string, (session: Session, words: Words) => Work<unknown>>([
  ['dmodls.listArchive', listArchive],
  ['dmodls.listModules', listModulesSeen],
  ['dmodls.locateModule', locateModule],
  [REBUILD_ARCHIVE, rebuild],
  [APPLY_EDIT, applyEdit],
]);

function* listArchive(
  { workspace, mapper, uris }: Session,
  [uri]: Words,
): Work<{ name: string; size: number; uri: string }[]> {
  const path = mapper.document({ uri: required(uri, 'the URI of an archive') });
  const archive = workspace.files.archive(path);
  if (archive.kind !== 'archive') {
    throw failure(
      `The archive ${path} cannot be read: ${archive.kind === 'invalid' ? archive.reason : 'it is an HTTP Archive'}.`,
    );
  }
  const listing = [];
  for (const [name, member] of [...archive.members].sort(([a], [b]) => (a < b ? -1 : 1))) {
    const bytes = path.endsWith('.har') ? archive.bytesOf(member) : undefined;
    listing.push({
      name,
      size: bytes && 'value' in bytes ? bytes.value.length : member.length,
      uri: uris.uriOf(joinPath(path, name)),
    });
    yield;
  }
  return listing;
}

function* listModulesSeen(session: Session, [uri]: Words): Work<{ name: string; path: string }[]> {
  const table = yield* tableSeenBy(session, uri);
  const modules = table ? yield* listModules(table) : [];
  return modules.map(({ name, path }) => ({ name, path: displayPath(table?.build.workingFolder ?? '', path) }));
}

function* locateModule(session: Session, [name, uri]: Words): Work<Location | null> {
  const wanted = required(name, 'the name of a module');
  const table = yield* tableSeenBy(session, uri);
  const path = table?.resolve(wanted)?.path;
  return path === undefined ? null : session.mapper.location(declarationLocation(session.workspace.files, path));
}

function* rebuild({ workspace, mapper }: Session, [uri]: Words): Work<null> {
  const path = mapper.document({ uri: required(uri, 'the URI of an archive') });
  yield;
  rebuildArchive(path);
  workspace.files.verify(path);
  return null;
}

function* tableSeenBy({ workspace, mapper }: Session, uri: string | undefined): Work<ModuleTable | undefined> {
  const [build] = (yield* workspace.projects()).flatMap((project) => project.builds);
  if (uri === undefined) return build && workspace.tableOf(build);
  const document = mapper.document({ uri });
  return workspace.tableFor(sourcesIn(workspace.files, document)[0]?.path ?? document);
}

function stampAround(files: FileStore, path: string): string | undefined {
  const place = files.memberAt(path);
  const archive = place && files.archive(place.archive);
  return archive?.kind === 'archive' ? archive.stamp : undefined;
}

function required(word: string | undefined, what: string): string {
  if (word === undefined) throw new ResponseError(ErrorCodes.InvalidParams, `The command's first argument is ${what}.`);
  return word;
}

function failure(message: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, message);
}
