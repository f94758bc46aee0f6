import type { FileStore } from '../../files/file-store';
import { cursorInSource, locationInHost, type Location } from '../../workspace/location';
import type { OpenMembers } from '../open-members';
import type * as lsp from '../protocol';
import type { Uris } from './uris';

/** A place in D source. In a `.har`, `path` is the member under the cursor and `document` is the archive. */
export interface Cursor {
  readonly path: string;
  readonly offset: number;
  readonly document: string;
}

/** The one place where offsets and the protocol's positions meet. */
export class Mapper {
  constructor(
    private readonly files: FileStore,
    private readonly uris: Uris,
    private readonly members: OpenMembers,
  ) {}

  /** The path that holds the text of a request's document, checked against the disk along with every archive. */
  document({ uri }: lsp.TextDocumentIdentifier): string {
    const path = this.uris.pathOf(uri);
    this.files.verifyArchives();
    if (!this.files.hasBuffer(path)) this.files.verify(path);
    return this.members.outdatedPathOf(uri) ?? path;
  }

  /** Undefined if the document cannot be read or holds no D there. */
  cursor({ textDocument, position }: lsp.TextDocumentPositionParams): Cursor | undefined {
    const document = this.document(textDocument);
    const offset = this.files.source(document)?.lines.offsetAt(position);
    const cursor = offset === undefined ? undefined : cursorInSource(this.files, document, offset);
    return cursor && { ...cursor, document };
  }

  location(location: Location): lsp.Location {
    const shown = locationInHost(this.files, location);
    return { uri: this.uris.uriOf(shown.path), range: this.rangeIn(shown.path, shown) };
  }

  /** `location` lies in the document, or in one of its members. */
  rangeIn(document: string, location: Location): lsp.Range {
    const { start, end } = location.path === document ? location : locationInHost(this.files, location);
    const lines = end > 0 ? this.files.source(document)?.lines : undefined;
    const origin = { line: 0, character: 0 };
    return { start: lines?.positionAt(start) ?? origin, end: lines?.positionAt(end) ?? origin };
  }
}
