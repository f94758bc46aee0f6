import { isLineEnding, startOfLine } from '../trivia';
import type { TokenList } from './token-list';

export interface BraceRepair {
  /** The indexes of closing braces that close nothing. */
  readonly strays: ReadonlySet<number>;
  /** How many closing braces are missing before the token at an index. */
  readonly missingBefore: ReadonlyMap<number, number>;
}

/** Judges by indentation where the braces of an unbalanced text went wrong, and changes no more of them than it must. */
export function repairBraces(text: string, tokens: TokenList): BraceRepair {
  const { kinds } = tokens;
  const strays = new Set<number>();
  const missingBefore = new Map<number, number>();
  const open: OpenBrace[] = [];
  let balance = tokens.braceBalance;
  let indentation = indentationAt(text, tokens.starts[0]);

  const giveUp = (index: number): void => {
    const brace = open.pop();
    const before = brace?.outdent ?? index;
    missingBefore.set(before, (missingBefore.get(before) ?? 0) + 1);
    const outer = open.at(-1);
    if (outer && brace?.outdent !== undefined && brace.outdentColumn <= outer.indentation) {
      outer.outdent ??= brace.outdent;
    }
    balance--;
  };

  for (let index = 0; index < kinds.length - 1; index++) {
    const column = columnIfFirstOnLine(text, tokens, index);
    if (column >= 0) indentation = column;
    const innermost = open.at(-1);
    if (kinds[index] === '{') {
      open.push({ indentation, outdent: undefined, outdentColumn: 0 });
    } else if (kinds[index] !== '}') {
      const isOutdented = innermost && column >= 0 && column <= innermost.indentation;
      if (isOutdented && innermost.outdent === undefined && !isLabel(tokens, index)) {
        innermost.outdent = index;
        innermost.outdentColumn = column;
      }
    } else if (!innermost || (balance < 0 && column > innermost.indentation)) {
      strays.add(index);
      balance++;
    } else {
      while (balance > 0 && column >= 0 && open.length > 1 && open[open.length - 2].indentation >= column) {
        if (open[open.length - 1].indentation <= column) break;
        giveUp(index);
      }
      open.pop();
    }
  }
  while (open.length > 0) giveUp(kinds.length - 1);
  return { strays, missingBefore };
}

/** The column of a token that a line ending parts from the token before it; else -1. */
export function columnIfFirstOnLine(text: string, tokens: TokenList, index: number): number {
  const start = tokens.starts[index];
  if (index === 0) return -1;
  const floor = tokens.ends[index - 1];
  for (let at = start - 1; at >= floor; at--) if (isLineEnding(text.charCodeAt(at))) return start - at - 1;
  return -1;
}

interface OpenBrace {
  /** Of the line that holds the brace. */
  readonly indentation: number;
  /** The first token directly inside that is not indented as if it were. */
  outdent: number | undefined;
  outdentColumn: number;
}

function indentationAt(text: string, offset: number): number {
  return Math.max(0, text.slice(startOfLine(text, offset), offset + 1).search(/\S/));
}

function isLabel({ kinds }: TokenList, index: number): boolean {
  return kinds[index] === 'case' || kinds[index + 1] === ':';
}
