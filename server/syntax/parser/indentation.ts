// Where the grammar fails, the layout tells what was meant.
import type { TokenKind } from '../tokens';
import { isLineEnding, startOfLine } from '../trivia';
import type { TokenList } from './token-list';

/** The column of a token that a line ending parts from the token before it; else -1. */
export function columnIfFirstOnLine(text: string, tokens: TokenList, index: number): number {
  const start = tokens.starts[index];
  if (index === 0 || index >= tokens.count) return -1;
  const floor = tokens.ends[index - 1];
  for (let at = start - 1; at >= floor; at--) if (isLineEnding(text.charCodeAt(at))) return start - at - 1;
  return -1;
}

/** Of the line that holds the offset. */
export function indentationAt(text: string, offset: number): number {
  return Math.max(0, text.slice(startOfLine(text, offset), offset + 1).search(/\S/));
}

/**
 * Where the statement that starts at the token `first` seems to end, looking from the token `from` on: before the first
 * line that is indented no deeper and does not continue it.
 */
export function endByIndentation(text: string, tokens: TokenList, first: number, from: number): number {
  const { kinds, starts, ends } = tokens;
  const indentation = indentationAt(text, starts[first]);
  for (let index = Math.max(from, first + 1); index < tokens.count - 1; index++) {
    const column = columnIfFirstOnLine(text, tokens, index);
    if (column < 0 || column > indentation) continue;
    const closesIt = column === indentation && text[starts[index]] === '}';
    const isConstraint = kinds[index] === 'if' && kinds[index - 1] === ')';
    if (!closesIt && !isConstraint && !CONTINUATIONS.has(kinds[index])) return ends[index - 1];
  }
  return text.length;
}

const CONTINUATIONS = new Set<TokenKind>(['{', ')', ']', 'else', 'catch', 'finally', 'in', 'out', 'do']);
