import type { SourceFile } from '../../files/source-file';
import { Lexer } from '../../syntax/lexer';
import type { TokenKind } from '../../syntax/tokens';
import { treeOf } from '../../syntax/tree-cache';
import type { Import, Statement } from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import { commentsBetween } from '../../syntax/trivia';
import type { Span } from '../../text/span';
import { endOfHeader, endOfTrailingComments, indentationAt } from './layout';

/** An import statement. The span takes in the comments directly above it and those behind it on its line. */
export interface CommentedImport extends Span {
  readonly node: Import;
  /** Whether a comment, or text that is no plain import, stands inside the statement. */
  readonly isOpaque: boolean;
  /** False where it is the one statement of a condition or attribute, which would not cover a second. */
  readonly maySplit: boolean;
}

/** Imports with nothing but white space and comments between them, in the groups that blank lines set apart. */
export type ImportRun = readonly (readonly CommentedImport[])[];

/** In every scope and branch. A group that shares a line with other code, or is half typed, is left out. */
export function importRunsOf(source: SourceFile): ImportRun[] {
  const { text } = source;
  const sequences = sequencesIn(source);
  const before = tokensBefore(text, new Set(sequences.flat().map(({ start }) => start)));
  return sequences.flatMap((nodes) => {
    const groups: CommentedImport[][] = [];
    let previous: CommentedImport | undefined;
    for (const node of nodes) {
      const token = before.get(node.start);
      const entry = {
        node,
        start: startWithComments(source, token?.end ?? 0, node.start),
        end: endOfTrailingComments(source, node.end),
        isOpaque:
          !PLAIN_IMPORT.test(text.slice(node.attributes.at(-1)?.end ?? node.start, node.end)) ||
          /\/[/*+]|[\r\n]/.test(text.slice(node.start, node.attributes.at(-1)?.end ?? 0)),
        maySplit: !token || [';', '{', '}', ':'].includes(token.kind),
      };
      const isAdjacent = previous && NO_BLANK_LINE.test(text.slice(previous.end, entry.start));
      if (isAdjacent) groups[groups.length - 1].push(entry);
      else groups.push([entry]);
      previous = entry;
    }
    const whole = groups.filter((group) => standsAlone(source, group));
    return whole.length > 0 ? [whole] : [];
  });
}

const NO_BLANK_LINE = /^[ \t]*(?:(?:\r\n|\r|\n)[ \t]*)?$/;
const PLAIN_IMPORT = /^[ \t]*import[\s\p{ID_Continue}.,:=]*;$/u;

function sequencesIn(source: SourceFile): Import[][] {
  const { text } = source;
  const sequences: Import[][] = [];
  let next = text.indexOf('import');
  walk(treeOf(source), (node) => {
    if (next >= 0 && next < node.start) next = text.indexOf('import', node.start);
    if (next < 0 || next >= node.end) return false;
    const list = 'statements' in node ? node.statements : 'members' in node && node.kind !== 'enum' ? node.members : [];
    let sequence: Import[] | undefined;
    for (const statement of list) {
      if (!isComplete(text, statement)) sequence = undefined;
      else if (sequence) sequence.push(statement);
      else sequences.push((sequence = [statement]));
    }
    return true;
  });
  return sequences;
}

function isComplete(text: string, node: Statement): node is Import {
  if (node.kind !== 'import') return false;
  const words = node.modules.flatMap(({ name, bindings }) => [...name.parts, ...bindings.map((each) => each.name)]);
  const lexer = new Lexer(text, words.at(-1)?.end ?? node.end);
  return words.every((word) => word.text !== '') && lexer.next() === ';' && lexer.end === node.end;
}

/** By the start of a token: the token before it. */
function tokensBefore(text: string, starts: ReadonlySet<number>): Map<number, { kind: TokenKind; end: number }> {
  const found = new Map<number, { kind: TokenKind; end: number }>();
  const lexer = new Lexer(starts.size > 0 ? text : '');
  for (let kind = lexer.next(); kind !== 'end'; kind = lexer.kind) {
    lexer.next();
    if (starts.has(lexer.start)) found.set(lexer.start, { kind, end: lexer.previousEnd });
  }
  return found;
}

/** Comments that open the file are about the file, unless they silence a diagnostic. */
function startWithComments(source: SourceFile, previousEnd: number, offset: number): number {
  const { text } = source;
  const from = previousEnd > 0 ? endOfTrailingComments(source, previousEnd) : endOfHeader(text);
  let start = offset;
  for (const comment of commentsBetween(text, from, offset).reverse()) {
    const isAttached = NO_BLANK_LINE.test(text.slice(comment.end, start));
    if (!isAttached || (previousEnd === 0 && !text.slice(comment.start, comment.end).includes('dmodls:'))) break;
    start = comment.start;
  }
  return start;
}

function standsAlone(source: SourceFile, group: readonly CommentedImport[]): boolean {
  const { text, lines } = source;
  const { end } = group[group.length - 1];
  const rest = text.slice(end, lines.lineEnd(lines.positionAt(end).line));
  return indentationAt(source, group[0].start) !== undefined && rest.trim() === '';
}
