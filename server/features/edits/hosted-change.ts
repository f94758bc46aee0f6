import type { FileStore } from '../../files/file-store';
import { isWithin, pathBelow } from '../../files/paths';
import { lineEndingOf } from '../../text/lines';
import { locationInHost, membersInHost } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { changeOf, readOnlyRefusal, refusal, type Change, type FileCreation, type FileMove } from './edit';
import type { Refusal, TextEdit } from './edit';

/**
 * The change in terms of real files: whatever it does to the members of a `.har` becomes edits of that file's text.
 * Every change passes through here before it is applied, and is refused if it touches a file that is not the project's.
 */
export function hostedChange(workspace: Workspace, change: Change): Change | Refusal {
  const { files } = workspace;
  const touched = [...change.edits, ...change.creations].map(({ path }) => path);
  for (const path of new Set([...touched, ...change.moves.flatMap(({ from, to }) => [from, to])])) {
    const refused = readOnlyRefusal(workspace, path);
    if (refused) return refused;
  }
  const hostOf = (path: string): string | undefined => files.memberAt(path)?.archive;
  const crossing = change.moves.find(({ from, to }) => hostOf(from) !== hostOf(to));
  if (crossing) return refusal(`${crossing.from} cannot be moved into or out of an archive.`);

  const edits = [
    ...change.edits.map((edit) => ({ ...locationInHost(files, edit), text: edit.text })),
    ...change.moves.flatMap((move) => headerEdits(files, move)),
    ...change.creations.flatMap((creation) => memberInsertion(files, creation) ?? []),
  ];
  return changeOf(edits, {
    moves: change.moves.filter(({ from }) => !hostOf(from)),
    creations: change.creations.filter(({ path }) => !hostOf(path)),
    caveats: change.caveats,
    // An editor shows a doubt as an edit, so one in a read-only file is shown behind the first edit.
    doubts: change.doubts.map((doubt) =>
      readOnlyRefusal(workspace, doubt.path) && edits.length > 0
        ? { ...edits[0], start: edits[0].end, reason: doubt.reason, text: undefined }
        : { ...doubt, ...locationInHost(files, doubt) },
    ),
  });
}

function headerEdits(files: FileStore, { from, to }: FileMove): TextEdit[] {
  const archive = files.memberAt(from)?.archive;
  const host = archive === undefined ? undefined : files.source(archive);
  if (!host) return [];
  const [oldName, newName] = [from, to].map((path) => pathBelow(host.path, path) ?? '');
  return membersInHost(files, host.path)
    .filter(({ path }) => isWithin(from, path))
    .map((member) => {
      const header = host.lines.lineStart(host.lines.positionAt(member.start - 1).line);
      const start = host.text.indexOf(oldName, host.text.indexOf(' ', header));
      return { path: host.path, start, end: start + oldName.length, text: newName };
    });
}

/** The new member goes before the last one, since a fence or an unfinished line may follow that. */
function memberInsertion(files: FileStore, { path, text }: FileCreation): TextEdit | undefined {
  const place = files.memberAt(path);
  const host = place && files.source(place.archive);
  const last = host && membersInHost(files, host.path).at(-1);
  if (!place || !host || !last) return undefined;
  const start = host.lines.lineStart(host.lines.positionAt(last.start - 1).line);
  const delimiter = host.text.slice(start, host.text.indexOf(' ', start));
  const name = place.member.includes(' ') ? `"${place.member}"` : place.member;
  return { path: host.path, start, end: start, text: `${delimiter} ${name}${lineEndingOf(host.text)}${text}` };
}
