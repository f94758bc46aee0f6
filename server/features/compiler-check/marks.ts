// Places in the text that the compiler read, and where they are after edits.
import { diffArrays } from 'diff';
import { Lexer } from '../../syntax/lexer';
import { LineMap } from '../../text/lines';
import type { Span } from '../../text/span';
import type { PrintedPlace } from './output';

export interface Mark extends Span {
  readonly text: CompiledText;
}

/** A file as the compiler read it. */
export class CompiledText {
  private readonly lines: LineMap;
  /** For the text that `moved` was last asked about. */
  private latest:
    { readonly text: string; readonly lines: LineMap; readonly rows: ReadonlyMap<number, number> } | undefined;
  /** In D, the Unicode line and paragraph separators end a line too. */
  private readonly compilerLines: LineMap;

  constructor(
    readonly path: string,
    readonly text: string,
  ) {
    this.lines = new LineMap(text);
    this.compilerLines = /[\u2028\u2029]/.test(text) ? new LineMap(text.replace(/[\u2028\u2029]/g, '\n')) : this.lines;
  }

  /** The token at that place, or the line if there is no column. Undefined past the end, where `#line` can point. */
  markAt({ line, column, mixinLine }: Omit<PrintedPlace, 'file'>): Mark | undefined {
    const { compilerLines: lines } = this;
    if (mixinLine !== undefined && !(line > mixinLine && this.mixesInLiteral(mixinLine)))
      return this.markAt({ line: mixinLine, column: undefined });
    if (line > lines.lineCount) return undefined;
    const [start, written] = [lines.lineStart(line - 1), lines.lineText(line - 1)];
    const at = column && Buffer.from(written).toString('utf8', 0, column - 1).length;
    const span = (at !== undefined && tokenAt(written, at)) || {
      start: written.length - written.trimStart().length,
      end: written.trimEnd().length,
    };
    return { text: this, start: start + Math.min(span.start, span.end), end: start + span.end };
  }

  /** Where the span is in another version of the file. Undefined if more than the indentation of its line has changed. */
  moved({ start, end }: Span, text: string): Span | undefined {
    if (text === this.text || end === 0) return { start, end };
    if (this.latest?.text !== text) {
      const lines = new LineMap(text);
      this.latest = { text, lines, rows: matchLines(this.lines, lines) };
    }
    const { line } = this.lines.positionAt(start);
    const { lines, rows } = this.latest;
    const row = rows.get(line);
    if (row === undefined) return undefined;
    const shift = codeStart(lines, row) - codeStart(this.lines, line);
    return { start: Math.max(0, start + shift), end: Math.max(0, end + shift) };
  }

  /** Whether the code of the mixin on that line stands in the file as it is, so that its lines are the file's. */
  private mixesInLiteral(line: number): boolean {
    const { compilerLines: lines } = this;
    const opening = /\bmixin\s*\(\s*(?=q\{|`)/.exec(lines.lineText(line - 1));
    if (!opening) return false;
    const lexer = new Lexer(this.text, lines.lineStart(line - 1) + opening.index + opening[0].length);
    return lexer.next() === 'string' && lexer.next() === ')';
  }
}

/** Past this many changed lines, all between the first change and the last counts as changed. */
const MAX_CHANGED_LINES = 300;

/** The compiler points at the `(` of a call and at a `.`, where people look for the name. */
function tokenAt(line: string, at: number): Span | undefined {
  const lexer = new Lexer(line);
  const commentEnd = /^(?:(?!\/[*+]).)*?[*+]\//.exec(line.slice(0, at))?.[0].length;
  // On the last line of a comment of several, older front ends count one column too many.
  let kind = lexer.seek(commentEnd ?? at);
  while (kind !== 'end' && lexer.end <= at && !(lexer.end === at && line[at] === ' ')) kind = lexer.next();
  if (kind === 'end') return undefined;
  const callee = kind === '(' ? /[\p{L}\d_]+$/u.exec(line.slice(Math.max(0, at - 200), at))?.[0] : undefined;
  if (callee) return { start: at - callee.length, end: at };
  const { start, end } = lexer;
  return kind === '.' && lexer.next() === 'identifier' ? { start: lexer.start, end: lexer.end } : { start, end };
}

function codeStart(lines: LineMap, line: number): number {
  return lines.lineEnd(line) - lines.lineText(line).trimStart().length;
}

/** For each old line that is still there, its new number. Blank lines are left out, since they would match anywhere. */
function matchLines(oldLines: LineMap, newLines: LineMap): Map<number, number> {
  const [before, after] = [oldLines, newLines].map((lines) =>
    Array.from({ length: lines.lineCount }, (_, line) => ({ line, code: lines.lineText(line).trim() })).filter(
      ({ code }) => code !== '',
    ),
  );
  const rows = new Map<number, number>();
  const match = (from: number, to: number): unknown => rows.set(before[from].line, after[to].line);
  let [from, to, oldEnd, newEnd] = [0, 0, before.length, after.length];
  while (from < oldEnd && to < newEnd && before[from].code === after[to].code) match(from++, to++);
  while (from < oldEnd && to < newEnd && before[oldEnd - 1].code === after[newEnd - 1].code) match(--oldEnd, --newEnd);
  const middles = [before.slice(from, oldEnd), after.slice(to, newEnd)].map((part) => part.map(({ code }) => code));
  for (const change of diffArrays(middles[0], middles[1], { maxEditLength: MAX_CHANGED_LINES }) ?? []) {
    if (change.added) to += change.count;
    else if (change.removed) from += change.count;
    else for (let index = 0; index < change.count; index++) match(from++, to++);
  }
  return rows;
}
