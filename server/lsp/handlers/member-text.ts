import { requestFailure } from '../messages';
import type { Provider } from '../session';

/** The text behind a member's URI, always as its archive has it now. */
export const provideMemberText: Provider = ({ connection, workspace: { files }, uris, members }) => {
  connection.workspace.textDocumentContent.on(({ uri }) => {
    files.verifyArchives();
    const path = uris.pathOf(uri);
    const place = files.memberAt(path);
    if (!place) throw requestFailure(`${uri} is not a member of an archive on this machine.`);
    const archive = files.archive(place.archive);
    if (archive.kind === 'invalid')
      throw requestFailure(`The archive ${place.archive} cannot be read: ${archive.reason}.`);
    const file = files.read(path);
    if (file.kind === 'unreadable')
      throw requestFailure(`${place.member} in ${place.archive} cannot be read: ${file.reason}.`);
    members.noteServed(uri, path);
    return { text: file.text };
  });
  return { workspace: { textDocumentContent: { schemes: ['sar'] } } };
};
