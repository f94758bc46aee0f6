import type { FileStore, MemberPlace } from '../files/file-store';
import { joinPath } from '../files/paths';
import type { Workspace } from '../workspace/workspace';
import type { Uris } from './convert/uris';
import type { Documents } from './documents';
import { showMessage } from './messages';
import { MessageType, type Connection } from './protocol';

/**
 * The archive members that the editor shows. After a repack it may still show an earlier text. That text gets a path
 * of its own in the archive, which no import finds: requests about it are answered from it, and all others from the archive.
 */
export class OpenMembers {
  /** By URI. */
  private readonly shown = new Map<string, ShownMember>();
  private readonly files: FileStore;
  private outdatedCount = 0;

  constructor(
    private readonly connection: Connection,
    workspace: Workspace,
    private readonly documents: Documents,
    private readonly uris: Uris,
  ) {
    this.files = workspace.files;
    documents.subscribe((uri) => this.follow(uri));
    workspace.subscribe(() => {
      if (this.shown.size > 0) setImmediate(() => this.noticeRepacks());
    });
  }

  /** The client was given the member's current text, and is to hear when that changes. */
  noteServed(uri: string, path: string): void {
    this.shown.set(uri, { ...this.shown.get(uri), path, stamp: this.stampAround(path) });
  }

  /** The path that holds the text of an open member which differs from its archive. Undefined for any other document. */
  outdatedPathOf(uri: string): string | undefined {
    const [member, text] = [this.shown.get(uri), this.documents.textOf(uri)];
    if (!member || text === undefined) return undefined;
    const current = this.files.read(member.path);
    if (member.compared?.text === text && member.compared.current === current) return member.outdatedPath;
    member.compared = { text, current };
    if (current.kind === 'source' && comparable(current.text) === comparable(text)) return void this.release(member);
    if (member.outdatedPath === undefined) {
      const place = this.files.memberAt(member.path) ?? placeByName(member.path);
      if (!place) return undefined;
      const { archive, member: name } = place;
      member.outdatedPath = joinPath(archive, `(outdated ${++this.outdatedCount})/${name}`);
      const remedy = uri.startsWith('sar:') ? 'Reload the document' : 'Go to the module again';
      const news =
        current.kind === 'source'
          ? `${archive} holds a newer ${name} than the one on show. ${remedy} to see it.`
          : `${name} can no longer be read from ${archive}: ${current.reason}.`;
      showMessage(this.connection, MessageType.Warning, `${news} Answers here are for the text on show.`);
    }
    this.files.setUnlisted(member.outdatedPath, text);
    this.uris.setAlias(member.outdatedPath, uri);
    return member.outdatedPath;
  }

  private follow(uri: string): void {
    const [path, member] = [this.documents.memberOf(uri), this.shown.get(uri)];
    if (path === undefined) {
      if (member) this.release(member);
      this.shown.delete(uri);
      return;
    }
    this.files.verifyArchives();
    if (!member) this.noteServed(uri, path);
    this.outdatedPathOf(uri);
  }

  /** A copy stays as it is, so the user is told. A virtual document is read again, if the client can do that. */
  private noticeRepacks(): void {
    for (const [uri, member] of this.shown) {
      const stamp = this.stampAround(member.path);
      if (stamp === member.stamp) continue;
      member.stamp = stamp;
      if (!uri.startsWith('sar:')) this.outdatedPathOf(uri);
      else this.connection.workspace.textDocumentContent.refresh(uri).catch(() => this.outdatedPathOf(uri));
    }
  }

  private release(member: ShownMember): void {
    if (member.outdatedPath === undefined) return;
    this.files.setUnlisted(member.outdatedPath, undefined);
    this.uris.setAlias(member.outdatedPath, undefined);
    member.outdatedPath = undefined;
  }

  private stampAround(path: string): string | undefined {
    const place = this.files.memberAt(path);
    const archive = place && this.files.archive(place.archive);
    return archive?.kind === 'archive' ? archive.stamp : undefined;
  }
}

interface ShownMember {
  readonly path: string;
  /** Of the archive, when the client last heard of it. */
  stamp: string | undefined;
  /** The editor's text and the archive's member that `outdatedPath` was decided for. */
  compared?: { readonly text: string; readonly current: ReturnType<FileStore['read']> };
  outdatedPath?: string;
}

/** For a member whose archive is gone. */
function placeByName(path: string): MemberPlace | undefined {
  const match = /^(.*\.[sh]ar)\/(.+)$/s.exec(path);
  return match ? { archive: match[1], member: match[2] } : undefined;
}

/** Without what editors change on reading a file: its byte order mark, its line endings, and the guess at its encoding. */
function comparable(text: string): string {
  return text
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n')
    .trimEnd()
    .replace(/[\x80-\uffff]/g, '?');
}
