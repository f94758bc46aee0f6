import { URI } from 'vscode-uri';
import type { FileStore } from '../../files/file-store';
import { copyOfMember, memberOfCopy } from '../../files/member-copies';
import { isWindowsPath, joinPath, pathBelow, resolvePath, SCRATCH_FOLDER } from '../../files/paths';

/** The one place where paths and URIs meet. A member has two forms of URI, and both are always accepted. */
export class Uris {
  memberForm: 'file' | 'virtual' = 'file';
  /** How the client spelt its folders and open files, which it may have reached through links. */
  private readonly spellings = new Map<string, string>();
  private readonly folderSpellings = new Map<string, string>();
  private readonly aliases = new Map<string, string>();

  constructor(private readonly files: FileStore) {}

  pathOf(uri: string): string {
    const { scheme, authority, path } = parseUri(uri);
    if (scheme !== 'file' && scheme !== 'sar') {
      return joinPath(SCRATCH_FOLDER, `${encodeURIComponent(uri)}${/\.(?:di?|har)$/.test(uri) ? '' : '.d'}`);
    }
    const host = scheme === 'file' && authority !== '' && authority !== 'localhost' ? `//${authority}` : '';
    const written = host + path.replace(/^\/(?=[A-Za-z]:)/, '');
    const local = resolvePath(isWindowsPath(written) ? written : '/', written);
    const copied = memberOfCopy(local);
    return copied ? joinPath(copied.archive, copied.member) : this.files.realPath(local);
  }

  /** By its form alone, so also when the archive is gone. */
  namesMember(uri: string): boolean {
    const { scheme, path } = parseUri(uri);
    return scheme === 'sar' || (scheme === 'file' && memberOfCopy(path) !== undefined);
  }

  /** For a member, in the form `file`, this writes the copy. It throws if that is not possible. */
  uriOf(path: string): string {
    const alias = this.aliases.get(path);
    if (alias !== undefined) return alias;
    const place = this.files.memberAt(path);
    if (!place) return this.spellings.get(path) ?? this.uriOfFile(path);
    if (this.memberForm === 'virtual') {
      return URI.from({
        scheme: 'sar',
        authority: 'archive',
        path: path.startsWith('/') ? path : `/${path}`,
      }).toString();
    }
    const archive = this.files.archive(place.archive);
    const member = archive.kind === 'archive' ? archive.members.get(place.member) : undefined;
    if (archive.kind !== 'archive' || !member) return this.uriOfFile(place.archive);
    const copy = copyOfMember(place.archive, archive.stamp, place.member, () => {
      const bytes = archive.bytesOf(member);
      if ('reason' in bytes) throw new Error(`${place.member} in ${place.archive} cannot be read: ${bytes.reason}.`);
      return bytes.value;
    });
    return URI.file(copy).toString();
  }

  /** Gives the path of a document or folder that the client names, and keeps its spelling for answers. */
  adopt(uri: string, kind: 'file' | 'folder'): string {
    const path = this.pathOf(uri);
    (kind === 'file' ? this.spellings : this.folderSpellings).set(path, uri.replace(/\/$/, ''));
    return path;
  }

  /** Gives a path the URI of a document that otherwise stands for another path. Undefined takes it back. */
  setAlias(path: string, uri: string | undefined): void {
    if (uri === undefined) this.aliases.delete(path);
    else this.aliases.set(path, uri);
  }

  private uriOfFile(path: string): string {
    for (const [folder, uri] of this.folderSpellings) {
      const rest = pathBelow(folder, path);
      if (rest !== undefined) return uri + URI.file(`/${rest}`).toString().slice('file://'.length);
    }
    return URI.file(path).toString();
  }
}

function parseUri(uri: string): Pick<URI, 'scheme' | 'authority' | 'path'> {
  try {
    return URI.parse(uri);
  } catch {
    return { scheme: '', authority: '', path: '' };
  }
}
