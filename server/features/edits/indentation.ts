// New lines of code, indented as the file is.
import type { SourceFile } from '../../files/source-file';
import { lineEndingOf } from '../../text/lines';
import type { TextEdit } from './edit';
import { endOfTrailingComments } from './layout';

/** One level: what the file adds most often behind an opening brace, else four spaces. */
export function indentationStepOf(text: string): string {
  const counts = new Map<string, number>();
  const lines = text.slice(0, SAMPLE_LENGTH).split(/[\r\n]+/);
  lines.forEach((line, index) => {
    const [outer, inner] = [leadOf(line), leadOf(lines.at(index + 1) ?? '')];
    if (!line.trimEnd().endsWith('{') || inner.length <= outer.length || !inner.startsWith(outer)) return;
    const step = inner.slice(outer.length);
    counts.set(step, (counts.get(step) ?? 0) + 1);
  });
  return [...counts].sort((one, other) => other[1] - one[1]).at(0)?.[0] ?? '    ';
}

/** Of the line that holds the offset. */
export function indentationOfLine({ lines }: SourceFile, offset: number): string {
  return leadOf(lines.lineText(lines.positionAt(offset).line));
}

/**
 * Inserts lines behind the token that ends at the offset. Code that follows on its line moves to a line of its own, with
 * the indentation `following`.
 */
export function linesAfter(source: SourceFile, offset: number, added: readonly string[], following: string): TextEdit {
  const { path, text, lines } = source;
  const ending = lineEndingOf(text);
  const start = endOfTrailingComments(source, offset);
  const rest = text.slice(start, lines.lineEnd(lines.positionAt(start).line));
  const all = ['', ...added, ...(rest.trim() === '' ? [] : [following])];
  return { path, start, end: start + leadOf(rest).length, text: all.join(ending) };
}

/** Gives a header that ends at the offset a block, with the brace where the file's other blocks have theirs. */
export function blockAfter(source: SourceFile, offset: number, body: readonly string[], outer: string): TextEdit {
  const sample = source.text.slice(0, SAMPLE_LENGTH);
  const count = (pattern: RegExp): number => sample.match(pattern)?.length ?? 0;
  const isAttached = count(/\S[ \t]\{\r?$/gm) > count(/^[ \t]*\{\r?$/gm);
  if (!isAttached) return linesAfter(source, offset, [`${outer}{`, ...body, `${outer}}`], outer);
  const text = [' {', ...body, `${outer}}`].join(lineEndingOf(source.text));
  return { path: source.path, start: offset, end: offset, text };
}

const SAMPLE_LENGTH = 100_000;

function leadOf(line: string): string {
  return /^[ \t]*/.exec(line)?.[0] ?? '';
}
