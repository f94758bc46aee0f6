import { columnIfFirstOnLine, indentationAt } from './indentation';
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
  let line = 0;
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

  /** It is not where the block's brace belongs, and what follows still looks like a part of the block. */
  const isStrayCloser = (brace: OpenBrace, index: number, column: number): boolean => {
    if (column >= 0 && column <= brace.indentation) return false;
    const next = restOfLine(text, tokens, index);
    if (brace.line === line) return next.column >= 0 && next.balance < 0 && open.at(next.balance - 1)?.line !== line;
    return next.column > brace.indentation || (next.column === brace.indentation && kinds[next.index] === '}');
  };

  for (let index = 0; index < tokens.count - 1; index++) {
    const column = columnIfFirstOnLine(text, tokens, index);
    if (column >= 0) [line, indentation] = [index, column];
    const innermost = open.at(-1);
    const closer = kinds[index] === '{' && balance > 0 ? restOfLine(text, tokens, index).closer : undefined;
    if (closer !== undefined) {
      missingBefore.set(closer, (missingBefore.get(closer) ?? 0) + 1);
      balance--;
    } else if (kinds[index] === '{') {
      open.push({ line, indentation, outdent: undefined, outdentColumn: 0 });
    } else if (kinds[index] !== '}') {
      const isOutdented = innermost && column >= 0 && column <= innermost.indentation;
      if (isOutdented && innermost.outdent === undefined && !isLabel(tokens, index)) {
        innermost.outdent = index;
        innermost.outdentColumn = column;
      }
    } else if (!innermost || (balance < 0 && isStrayCloser(innermost, index, column))) {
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
  while (open.length > 0) giveUp(tokens.count - 1);
  return { strays, missingBefore };
}

function restOfLine(text: string, tokens: TokenList, from: number): RestOfLine {
  const { kinds } = tokens;
  const limit = Math.min(tokens.count - 1, from + MAX_TOKENS_ON_LINE);
  let closer: number | undefined;
  for (let index = from + 1, balance = 0, brackets = 0, isInside = true; ; index++) {
    const column = columnIfFirstOnLine(text, tokens, index);
    if (column >= 0 || index >= limit) return { index, column: index < limit ? column : -1, balance, closer };
    const kind = kinds[index];
    balance += Number(kind === '{') - Number(kind === '}');
    brackets += Number(kind === '(' || kind === '[') - Number(kind === ')' || kind === ']');
    isInside &&= balance >= 0;
    if (isInside && brackets < 0) closer ??= index;
  }
}

/** What follows a brace on its line. */
interface RestOfLine {
  /** Of the first token of the next line. */
  readonly index: number;
  /** -1 if no line follows, or this one is too long to judge. */
  readonly column: number;
  /** Opening braces less closing ones. */
  readonly balance: number;
  /** The index of a `)` or `]` that closes a bracket from before the brace while that is still open. */
  readonly closer: number | undefined;
}

const MAX_TOKENS_ON_LINE = 100;

interface OpenBrace {
  /** The index of the first token on its line. */
  readonly line: number;
  /** Of the line that holds the brace. */
  readonly indentation: number;
  /** The first token directly inside that is not indented as if it were. */
  outdent: number | undefined;
  outdentColumn: number;
}

function isLabel({ kinds }: TokenList, index: number): boolean {
  return kinds[index] === 'case' || kinds[index + 1] === ':';
}
