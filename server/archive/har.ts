import { checkMemberName, findCollision, MAX_MEMBERS, quoteName } from './member-names';

/** Offsets are into the archive's text. */
export interface HarMember {
  /** With `/`, and with none at the end of a folder's name. */
  readonly name: string;
  readonly isFolder: boolean;
  /** Where the delimiter line starts. */
  readonly headerStart: number;
  /** The contents run from `start` up to `end`. */
  readonly start: number;
  readonly end: number;
}

type Invalid = { kind: 'invalid'; reason: string; offset: number };

export type ParsedHar = { kind: 'archive'; members: HarMember[] } | { kind: 'http-archive' } | Invalid;

/**
 * Splits a `.har` into its members. A byte order mark, leading blank lines and a Markdown fence around it are
 * passed over. Blank text is an archive with no members.
 */
export function parseHar(text: string): ParsedHar {
  const afterMark = text.startsWith('\ufeff') ? 1 : 0;
  if (/^\s*\{\s*(?:["}]|$)/.test(text)) return { kind: 'http-archive' };
  const body = withoutFence(text, afterMark);
  const first = firstFilledLine(body.text, body.start);
  if (!first) return { kind: 'archive', members: [] };
  const delimiter = /^[^\s\p{Cc}\ufffd]+ /u.exec(first.text)?.[0];
  if (delimiter === undefined) {
    const reason = 'not a HAR archive: the first line must be a delimiter, a space and a name, as in "--- main.d"';
    return { kind: 'invalid', reason, offset: first.start };
  }
  return splitMembers(body.text, first, delimiter);
}

interface Line {
  /** Without its ending. */
  readonly text: string;
  readonly start: number;
  readonly next: number;
}

function splitMembers(text: string, first: Line, delimiter: string): ParsedHar {
  const members: HarMember[] = [];
  for (let header = first; header.start < text.length;) {
    const refuse = (reason: string, offset = header.start): Invalid => ({ kind: 'invalid', reason, offset });
    if (members.length === MAX_MEMBERS) return refuse(`it has more members than the limit of ${MAX_MEMBERS}`);
    const named = parseHeader(header.text.slice(delimiter.length).trim(), delimiter[0]);
    if (named.kind === 'invalid') return refuse(named.reason);
    const { name, isFolder } = named;
    const end = nextHeaderStart(text, header.next, delimiter);
    const stray = isFolder ? text.slice(header.next, end).search(/\S/) : -1;
    if (stray >= 0) return refuse(`the folder ${quoteName(name)} cannot have contents`, header.next + stray);
    members.push({ name, isFolder, headerStart: header.start, start: header.next, end });
    header = lineAt(text, end);
  }
  const collision = findCollision(members);
  return collision
    ? { kind: 'invalid', reason: collision.reason, offset: members[collision.index].headerStart }
    : { kind: 'archive', members };
}

function nextHeaderStart(text: string, from: number, delimiter: string): number {
  for (let line = lineAt(text, from); line.start < text.length; line = lineAt(text, line.next)) {
    if (line.text.startsWith(delimiter)) return line.start;
  }
  return text.length;
}

function parseHeader(
  header: string,
  fillerStart: string,
): { kind: 'name'; name: string; isFolder: boolean } | { kind: 'invalid'; reason: string } {
  const match = /^"([^"]*)"|^[^" \t][^ \t]*/.exec(header);
  if (!match) {
    return { kind: 'invalid', reason: header ? 'a quoted name has no closing quote' : 'a delimiter line has no name' };
  }
  const stored = match[1] ?? match[0];
  for (const [word] of header.slice(match[0].length).matchAll(/(?:"[^"]*"|\S){1,4096}/g)) {
    if (word.startsWith(fillerStart)) break;
    if (word.includes('=')) continue;
    const hint = 'is no property (key=value); a name with spaces needs double quotes';
    return { kind: 'invalid', reason: `${quoteName(word)} after the name ${quoteName(stored)} ${hint}` };
  }
  const isFolder = /.[/\\]$/.test(stored);
  const checked = checkMemberName(isFolder ? stored.slice(0, -1) : stored);
  return checked.kind === 'name' ? { ...checked, isFolder } : checked;
}

/** The text up to the closing fence, and where the fenced part starts. Members may hold fences, so the last one closes. */
function withoutFence(text: string, start: number): { text: string; start: number } {
  const opening = firstFilledLine(text, start);
  const match = opening && /^(`{3,}|~{3,})( *)[\w+-]*$/.exec(opening.text.trim());
  if (!opening || !match) return { text, start };
  const [, fence, gap] = match;
  let closing: number | undefined;
  for (let line = lineAt(text, opening.next); line.start < text.length; line = lineAt(text, line.next)) {
    const mark = line.text.trim();
    if (mark.startsWith(fence) && /^(?:`+|~+)$/.test(mark)) closing = line.start;
  }
  // Never closed, "~~~ name" is a delimiter line.
  if (closing === undefined && gap !== '') return { text, start };
  return { text: text.slice(0, closing), start: opening.next };
}

function firstFilledLine(text: string, from: number): Line | undefined {
  for (let line = lineAt(text, from); line.start < text.length; line = lineAt(text, line.next)) {
    if (line.text.trim() !== '') return line;
  }
  return undefined;
}

const LINE_ENDING = /\r\n?|\n/g;

function lineAt(text: string, start: number): Line {
  LINE_ENDING.lastIndex = start;
  const ending = LINE_ENDING.exec(text);
  return { text: text.slice(start, ending?.index), start, next: ending ? LINE_ENDING.lastIndex : text.length };
}
