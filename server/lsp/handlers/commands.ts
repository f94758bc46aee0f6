import { grepMembers } from '../../features/archive-grep/archive-grep';
import type { FileStore } from '../../files/file-store';
import { rebuildArchive } from '../../files/pack-folder';
import { displayPath, isArchivePath, joinPath } from '../../files/paths';
import type { Archive } from '../../files/open-archive';
import type { Work } from '../../files/work';
import { listModules } from '../../modules/lookup/module-list';
import type { ModuleTable } from '../../modules/lookup/module-table';
import { sortedByKey } from '../../text/lists';
import { shortList } from '../../text/shortened';
import { declarationLocation, sourcesIn } from '../../workspace/location';
import { APPLY_EDIT, applyEdit } from '../convert/edits';
import { requestFailure, showMessage } from '../messages';
import { ErrorCodes, MessageType, ResponseError, type ExecuteCommandParams, type Location } from '../protocol';
import { handlerFor } from '../requests';
import type { Provider, Session } from '../session';
import { buildStatus, doctorReport, type BuildStatus } from './build-status';

/** The commands for browsing archives and modules, and those of code actions. docs/editors.md describes them. */
export const provideCommands: Provider = (session) => {
  const execute = ({ command, arguments: given = [] }: ExecuteCommandParams): Work<unknown> => {
    const run = COMMANDS.get(command);
    if (!run) throw new ResponseError(ErrorCodes.InvalidParams, `There is no command ${command}.`);
    const words = given.map((word: unknown) => (typeof word === 'string' ? word : undefined));
    return run(session, words);
  };
  session.connection.onExecuteCommand(handlerFor(session, execute));
  return { executeCommandProvider: { commands: [...COMMANDS.keys()] } };
};

export const REBUILD_ARCHIVE = 'dmodls.rebuildArchive';

const MAX_NAMED_MEMBERS = 10;

type Words = readonly (string | undefined)[];

const COMMANDS = new Map<string, (session: Session, words: Words) => Work<unknown>>([
  ['dmodls.listArchive', listArchive],
  ['dmodls.listModules', listModulesSeen],
  ['dmodls.locateModule', locateModule],
  ['dmodls.grep', grep],
  ['dmodls.status', status],
  ['dmodls.doctor', (session, [uri]) => doctorReport(session, required(uri, 'the URI of a folder'))],
  [REBUILD_ARCHIVE, rebuild],
  [APPLY_EDIT, applyEdit],
]);

function* listArchive(
  { workspace, mapper, uris }: Session,
  [uri]: Words,
): Work<{ name: string; size: number; uri: string }[]> {
  const path = mapper.document({ uri: required(uri, 'the URI of an archive') });
  const archive = readableArchive(workspace.files, path);
  const listing = [];
  for (const [name, member] of sortedByKey(archive.members)) {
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

function* grep(session: Session, [pattern, uri]: Words): Work<(Location & { label: string; text: string })[]> {
  const { connection, workspace, mapper } = session;
  const wanted = required(pattern, 'a regular expression');
  const document = uri === undefined ? undefined : mapper.document({ uri });
  const archives =
    document !== undefined && isArchivePath(document)
      ? [readableArchive(workspace.files, document)]
      : ((yield* tableSeenBy(session, uri))?.places.flatMap((place) => place.archives) ?? []);
  if (archives.length === 0) throw requestFailure('There is no archive on the import paths.');
  const found = yield* grepMembers(archives, wanted);
  if (found.kind === 'refusal') throw requestFailure(found.reason);
  for (const caveat of found.caveats) showMessage(connection, MessageType.Warning, caveat);
  const results = [];
  for (const match of found.matches) {
    results.push({ ...mapper.location(match), label: match.label, text: match.text });
    yield;
  }
  return results;
}

function* status(session: Session, [uri]: Words): Work<BuildStatus> {
  return buildStatus(session, (yield* tableSeenBy(session, uri))?.build);
}

function* rebuild({ connection, workspace, mapper }: Session, [uri]: Words): Work<null> {
  const path = mapper.document({ uri: required(uri, 'the URI of an archive') });
  yield;
  const { kept } = rebuildArchive(path);
  workspace.files.verify(path);
  if (kept.length > 0) {
    const names = shortList(kept, MAX_NAMED_MEMBERS);
    const notice = `Kept what exists only in the archive: ${names}. \`dmodls archive create FOLDER\` packs the folder alone.`;
    showMessage(connection, MessageType.Info, notice);
  }
  return null;
}

function* tableSeenBy({ workspace, mapper }: Session, uri: string | undefined): Work<ModuleTable | undefined> {
  const [build] = (yield* workspace.projects()).flatMap((project) => project.builds);
  if (uri === undefined) return build && workspace.tableOf(build);
  const document = mapper.document({ uri });
  return workspace.tableFor(sourcesIn(workspace.files, document)[0]?.path ?? document);
}

function readableArchive(files: FileStore, path: string): Archive {
  const archive = files.archive(path);
  if (archive.kind === 'archive') return archive;
  const reason = archive.kind === 'invalid' ? archive.reason : 'it is an HTTP Archive';
  throw requestFailure(`The archive ${path} cannot be read: ${reason}.`);
}

function required(word: string | undefined, what: string): string {
  if (word === undefined) throw new ResponseError(ErrorCodes.InvalidParams, `The command's first argument is ${what}.`);
  return word;
}
