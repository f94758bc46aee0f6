import { LineMap } from '../text/lines';
import { tokenize, type TokenList } from './parser/token-list';
import type { TokenKind } from './tokens';
import { commentsBetween } from './trivia';

/** Lines start at 0. The first stays in view and the others are hidden. */
export interface FoldingRange {
  readonly kind: 'block' | 'comment' | 'imports';
  readonly startLine: number;
  readonly endLine: number;
}

/** Braces, square brackets and strings of several lines, comments, and runs of imports; at most one for a first line. */
export function foldingRangesOf(text: string): FoldingRange[] {
  const tokens = tokenize(text, { start: 0, end: text.length });
  const lines = new LineMap(text);
  const lineAt = (offset: number): number => lines.positionAt(offset).line;
  const ranges = [...blocks(tokens, lineAt), ...comments(text, tokens, lineAt), ...imports(tokens, lineAt)]
    .filter(({ startLine, endLine }) => endLine > startLine)
    .sort((left, right) => left.startLine - right.startLine || right.endLine - left.endLine);
  return ranges.filter(({ startLine }, index) => startLine !== ranges[index - 1]?.startLine);
}

type LineAt = (offset: number) => number;

/** A brace on a line of its own folds into the line that it belongs to. The closing line stays in view. */
function* blocks(tokens: TokenList, lineAt: LineAt): Generator<FoldingRange> {
  const { kinds } = tokens;
  for (let index = 0; index < tokens.count; index++) {
    const kind = kinds[index];
    if (kind === 'string' || kind === 'interpolated') {
      yield { kind: 'block', startLine: lineAt(tokens.starts[index]), endLine: lineAt(tokens.ends[index]) - 1 };
    } else if ((kind === '{' || kind === '[') && tokens.partners[index] > 0) {
      const line = lineAt(tokens.starts[index]);
      const hasHeader = index > 0 && !SEPARATORS.has(kinds[index - 1]) && lineAt(tokens.ends[index - 1]) === line - 1;
      const endLine = lineAt(tokens.starts[tokens.partners[index]]) - 1;
      if (endLine > line) yield { kind: 'block', startLine: hasHeader ? line - 1 : line, endLine };
    }
  }
}

/** Line comments on consecutive lines of their own fold together. */
function* comments(text: string, tokens: TokenList, lineAt: LineAt): Generator<FoldingRange> {
  for (let index = 0; index < tokens.count; index++) {
    const from = index === 0 ? 0 : tokens.ends[index - 1];
    if (tokens.starts[index] - from < 4) continue;
    let run: FoldingRange | undefined;
    for (const { kind, start, end } of commentsBetween(text, from, tokens.starts[index])) {
      const range = { kind: 'comment', startLine: lineAt(start), endLine: lineAt(end) } as const;
      if (kind !== 'line') {
        yield range;
      } else if (run?.endLine === range.startLine - 1) {
        run = { ...run, endLine: range.endLine };
      } else {
        if (run) yield run;
        run = index === 0 || lineAt(from) < range.startLine ? range : undefined;
      }
    }
    if (run) yield run;
  }
}

function* imports(tokens: TokenList, lineAt: LineAt): Generator<FoldingRange> {
  const { kinds } = tokens;
  for (let first = 0; first < tokens.count; first++) {
    if (kinds[first] !== 'import' || kinds[first + 1] === '(') continue;
    let last = first;
    for (let next = first; kinds[next] === 'import' && kinds[next + 1] !== '(';) {
      last = next;
      while (IMPORT_PARTS.has(kinds[last + 1])) last++;
      if (kinds[last + 1] === ';') last++;
      next = last + 1;
      while (IMPORT_ATTRIBUTES.has(kinds[next])) next++;
    }
    yield { kind: 'imports', startLine: lineAt(tokens.starts[first]), endLine: lineAt(tokens.starts[last]) };
    first = last;
  }
}

const SEPARATORS = new Set<TokenKind>([';', ',', '{', '}', '[', '(']);
const IMPORT_PARTS = new Set<TokenKind>(['identifier', '.', ',', ':', '=']);
const IMPORT_ATTRIBUTES = new Set<TokenKind>(['public', 'private', 'package', 'static']);
