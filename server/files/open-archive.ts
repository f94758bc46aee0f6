import { parseHar } from '../archive/har';
import { readSarTable } from '../archive/sar';
import { decodeText } from '../text/encoding';
import { readPart, reusedBytes, stateOf, TOO_LARGE, type DiskRead, type DiskState, type EntryKind } from './disk';
import { MAX_SOURCE_BYTES, type SourceFile } from './source-file';

export interface Member {
  /** In bytes into a `.sar`; in characters into the text of a `.har`. */
  readonly offset: number;
  readonly length: number;
}

/** An archive's table of contents. Members are read on demand. */
export interface Archive {
  readonly kind: 'archive';
  readonly path: string;
  /** Changes when the archive does. */
  readonly stamp: string;
  readonly members: ReadonlyMap<string, Member>;
  /** The entries of each folder inside; the top one is `''`. */
  readonly folders: ReadonlyMap<string, ReadonlyMap<string, EntryKind>>;
  bytesOf(member: Member, allocate?: typeof reusedBytes): DiskRead<Buffer>;
  textOf(member: Member): DiskRead<string>;
}

export type ArchiveState =
  | Archive
  | { readonly kind: 'invalid'; readonly reason: string; readonly offset: number }
  | { readonly kind: 'http-archive' };

export function openSar(path: string, state: DiskState): ArchiveState {
  let failure: string | undefined;
  const table = readSarTable(state.size, (offset, length) => {
    const part = readPart(path, offset, length);
    if ('value' in part && part.value.length === length) return part.value;
    failure ??= 'reason' in part ? part.reason : 'it changed while it was read';
    return Buffer.alloc(length);
  });
  if (failure) return { kind: 'invalid', reason: failure, offset: 0 };
  if (table.kind === 'invalid') return { ...table, offset: 0 };

  const bytesOf = ({ offset, length }: Member, allocate?: typeof reusedBytes): DiskRead<Buffer> => {
    if (length > MAX_SOURCE_BYTES) return { reason: TOO_LARGE };
    return stateOf(path).stamp === state.stamp
      ? readPart(path, offset, length, allocate)
      : { reason: 'its archive has changed' };
  };
  const textOf = (member: Member): DiskRead<string> => {
    const bytes = bytesOf(member, reusedBytes);
    return 'value' in bytes ? { value: decodeText(bytes.value).text } : bytes;
  };
  const members = new Map(table.members.map((member) => [member.name, member]));
  return { kind: 'archive', path, stamp: state.stamp, members, folders: foldersOf(members), bytesOf, textOf };
}

export function openHar({ path, text }: SourceFile, stamp: string): ArchiveState {
  const har = parseHar(text);
  if (har.kind !== 'archive') return har;
  const files = har.members.filter((member) => !member.isFolder);
  const members = new Map(files.map(({ name, start, end }) => [name, { offset: start, length: end - start }]));
  const slice = ({ offset, length }: Member): string => text.slice(offset, offset + length);
  return {
    kind: 'archive',
    path,
    stamp,
    members,
    folders: foldersOf(members),
    bytesOf: (member) => ({ value: Buffer.from(slice(member)) }),
    textOf: (member) => ({ value: slice(member) }),
  };
}

function foldersOf(members: ReadonlyMap<string, Member>): Map<string, Map<string, EntryKind>> {
  const folders = new Map([['', new Map<string, EntryKind>()]]);
  for (const name of [...members.keys()].sort()) {
    let kind: EntryKind = 'file';
    for (let path = name; ; kind = 'folder') {
      const slash = path.lastIndexOf('/');
      const parent = path.slice(0, Math.max(0, slash));
      const known = folders.get(parent);
      folders.set(parent, (known ?? new Map<string, EntryKind>()).set(path.slice(slash + 1), kind));
      if (known) break;
      path = parent;
    }
  }
  return folders;
}
