// Turns comments as written into text in which only macros, sections and Markdown prose are left to read.
import { mask, withoutReservedCharacters } from './marks';

/** The comments as one text, in which code has become macro calls with masked arguments. */
export function ddocSource(comments: readonly string[]): string {
  let joined = '';
  comments.forEach((comment, index) => {
    const continuesLine = comment.startsWith('//') && comments[index - 1]?.startsWith('//');
    joined += (continuesLine ? '\n' : '\n\n') + commentText(comment);
  });
  const lines = withoutReservedCharacters(joined.slice(0, MAX_COMMENT_LENGTH)).split('\n');
  const result: string[] = [];
  for (let index = 0; index < lines.length; index++) {
    const fence = FENCE.exec(lines[index].trim());
    if (!fence) {
      result.push(maskInlineCode(lines[index]));
      continue;
    }
    const [, rule, language] = fence;
    const from = index + 1;
    do index++;
    while (index < lines.length && !closesFence(lines[index].trim(), rule));
    const name = language || (rule[0] === '-' ? 'd' : '');
    result.push(`$(DDOC_FENCE ${name},${mask(`\n${dedent(lines.slice(from, index))}`)})`);
  }
  return result.join('\n');
}

/** What is longer is cut. */
const MAX_COMMENT_LENGTH = 200_000;

/** Without the comment's delimiters and the margin of stars or pluses. */
export function commentText(comment: string): string {
  const sign = comment[1];
  let start = 2;
  while (comment[start] === sign) start++;
  if (sign === '/') return comment.slice(start);
  let end = comment.endsWith(`${sign}/`) ? comment.length - 1 : comment.length;
  while (end > start && comment[end - 1] === sign) end--;
  const lines = comment.slice(start, Math.max(start, end)).split(/\r\n?|[\n\u2028\u2029]/);
  const margin = sign === '*' ? /^[ \t]*\*(?:\*+[ \t]*$)?/ : /^[ \t]*\+(?:\++[ \t]*$)?/;
  return lines.map((line, index) => (index === 0 ? line : line.replace(margin, ''))).join('\n');
}

const FENCE = /^(-{3,}|`{3,}|~{3,})[ \t]*(\w*)$/;
const INLINE = /`([^`]+)`|\\([!-/:-@[-`{-~])|https?:\/\/[^\s,)`]+|(?<![\w$])_([a-zA-Z]\w*)/g;

function closesFence(line: string, rule: string): boolean {
  return line.length >= (rule[0] === '-' ? 3 : rule.length) && line === rule[0].repeat(line.length);
}

/** Also reads backslash escapes, and drops the underscore with which Ddoc keeps a word from being highlighted. */
function maskInlineCode(line: string): string {
  return line.replace(INLINE, (whole, code?: string, escaped?: string, word?: string) => {
    if (code !== undefined) return `$(D ${mask(code)})`;
    if (escaped !== undefined) return mask(escaped);
    return word === undefined || word.endsWith('_') ? whole : word;
  });
}

function dedent(lines: readonly string[]): string {
  const margin = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(margin).trimEnd()).join('\n');
}
