// The server names a member `sar://archive/home/me/lib/std.sar/std/stdio.d`. VS Code makes its labels from a URI's path,
// so in the editor the archive's folder moves to the query: `sar:/std.sar/std/stdio.d?/home/me/lib`.
import { Uri } from 'vscode';

export function toEditorUri(serverUri: string): Uri {
  const uri = Uri.parse(serverUri);
  return uri.scheme === 'sar' && uri.authority === 'archive' ? inArchive(uri.path) : uri;
}

export function toServerUri(uri: Uri): string {
  return (uri.scheme === 'sar' ? Uri.from({ scheme: 'sar', authority: 'archive', path: pathOf(uri) }) : uri).toString();
}

/** The top folder of the archive in that file. On a Windows share, the file's URI has the host as its authority. */
export function topFolderOf({ authority, path }: Uri): Uri {
  return inArchive(authority ? `//${authority}${path}` : path);
}

/** `path` is one that `Uri.file` takes. It runs through an archive, or ends at one. */
function inArchive(path: string): Uri {
  const start = Math.max(0, path.search(/\/[^/]*\.[sh]ar(?:\/|$)/));
  const folder = path.slice(0, start).replace(/^\/[A-Z]:/, (drive) => drive.toLowerCase());
  return Uri.from({ scheme: 'sar', path: path.slice(start), query: folder });
}

/** The inverse of `inArchive`. */
export function pathOf(uri: Uri): string {
  return uri.query + uri.path;
}
