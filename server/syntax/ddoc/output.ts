// Writes marked text out. In Markdown, nothing that a comment holds can become HTML, an image, a link to anything but
// the web, or the end of a code block.
import { withoutEntities } from './html';
import { BOLD, BULLET, CODE_BLOCK, CODE_BLOCK_END, CODE_END, CODE_START, INDENT, ITALIC, link } from './marks';
import { LINK_END, LINK_MIDDLE, LINK_START, MASKED, unmarked, unmask } from './marks';

export type DocumentationFormat = 'markdown' | 'plaintext';

export function writeDocumentation(marked: string, format: DocumentationFormat): string {
  const lines = linesOf(marked);
  const written: string[] = [];
  let isInTable = false;
  lines.forEach(({ margin, content }, index) => {
    isInTable = content !== '' && (isInTable || isTableRule(lines[index + 1]?.content ?? ''));
    if (content.startsWith(CODE_BLOCK)) written.push(writeCodeBlock(content, margin, format));
    else
      written.push(
        (margin + (format === 'markdown' ? markdownLine(content, isInTable) : plainLine(content))).trimEnd(),
      );
  });
  return written.join('\n').trimEnd();
}

interface Line {
  /** Indentation and bullets. */
  readonly margin: string;
  readonly content: string;
}

const MARGIN = new RegExp(`^[\\s${INDENT}${BULLET}]*`);
const BLOCK_MARK = new RegExp(`(?=[${BULLET}${CODE_BLOCK}])`);
const CODE_SPAN = `${CODE_START}([^${CODE_END}]*)${CODE_END}`;
const LINK = new RegExp(`${LINK_START}([^${LINK_MIDDLE}]*)${LINK_MIDDLE}([^${LINK_END}]*)${LINK_END}`, 'g');
const MARKDOWN_LINK = /!?\[([^[\]]*)\]\((https?:\/\/[^\s()[\]]+)\)/g;

/** Drops the source's indentation, which Markdown would take for code, but keeps the nesting of its lists. */
function linesOf(marked: string): Line[] {
  const lines: Line[] = [];
  let listColumns: number[] = [];
  const add = (margin: string, content: string): void => {
    const previous = lines.at(-1);
    if (content === '' && !margin.includes('-')) {
      if (previous && (previous.content !== '' || previous.margin !== '')) lines.push({ margin: '', content });
      return;
    }
    const continuesList = margin.includes('-') && previous?.content === '' && lines.at(-2)?.margin;
    if (continuesList) lines.pop();
    lines.push({ margin, content });
  };
  for (const line of marked.replaceAll(CODE_BLOCK_END, '\n').split('\n')) {
    const prefix = MARGIN.exec(line)?.[0] ?? '';
    const margin = prefix.replace(/\s/g, '').replaceAll(INDENT, ' ').replaceAll(BULLET, '- ');
    const [first, ...blocks] = line.slice(prefix.length).split(BLOCK_MARK);
    if (/^(?:[-*+]|\d+\.) /.test(first)) {
      listColumns = [...listColumns.filter((column) => column < prefix.length), prefix.length].slice(0, 8);
      add(margin + '   '.repeat(listColumns.length - 1), first);
    } else {
      if (first !== '' && prefix.length <= listColumns[0]) listColumns = [];
      add(margin, first);
    }
    const inner = ' '.repeat(margin.length);
    for (const block of blocks) add(block.startsWith(BULLET) ? `${inner}- ` : inner, block.replace(BULLET, ''));
  }
  return lines;
}

function isTableRule(content: string): boolean {
  return /^[-|: \t>]+$/.test(unmask(content)) && content.includes('-');
}

/** In Markdown the block stands at the left edge, where no list or quote around it can end it early. */
function writeCodeBlock(content: string, margin: string, format: DocumentationFormat): string {
  const [, language = '', masked = ''] = /^.(\w*) ?(.*)$/s.exec(content) ?? [];
  const code = unmask(unmarked(masked)).replace(/^\n+/, '').trimEnd();
  if (format === 'plaintext') return code.replace(/^(?=.)/gm, ' '.repeat(margin.length + 4));
  const fence = '`'.repeat(Math.max(3, longestBacktickRun(code) + 1));
  return `${fence}${language}\n${code}\n${fence}`;
}

function plainLine(content: string): string {
  const withAddresses = prose(content).replace(LINK, (_, address: string, label: string) =>
    label === address ? label : `${label} (${address})`,
  );
  return unmask(unmarked(withAddresses));
}

function markdownLine(content: string, isInTable: boolean): string {
  const merged = prose(content).replaceAll(CODE_END + CODE_START, '');
  return merged
    .split(new RegExp(CODE_SPAN))
    .map((part, index) => (index % 2 === 0 ? escapeProse(part) : codeSpan(unmask(part), isInTable)))
    .join('')
    .replace(
      LINK,
      (_, address: string, label: string) =>
        `[${label.replace(/\\.|[[\]]/g, escapeBracket)}](${escapeAddress(address)})`,
    )
    .replaceAll(BOLD, '**')
    .replaceAll(ITALIC, '*')
    .replace(/[\uf780-\uf78f]/g, '');
}

function prose(content: string): string {
  const linked = content.replace(MARKDOWN_LINK, (_, label: string, address: string) => link(address, label));
  return withoutEntities(linked).replace(/\s+/g, ' ').trim();
}

/** Emphasis, lists, headings, quotes and tables are Markdown in Ddoc too, and stay. */
function escapeProse(text: string): string {
  const literal = text.replace(MASKED, (masked) => ('*#|'.includes(unmask(masked)) ? masked : unmask(masked)));
  return literal
    .replace(BARE_ADDRESS, endAddress)
    .replace(SPECIAL, '\\$&')
    .replace(MASKED, (masked) => `\\${unmask(masked)}`);
}

/** An address that an editor links by itself would swallow an escape or an opening backtick right behind it. */
function endAddress(address: string, at: number, text: string): string {
  const apart = address.replace(/[<`\\]/g, ' $&');
  return at + address.length === text.length ? `${apart} ` : apart;
}

const BARE_ADDRESS = new RegExp(`(?<!${LINK_START}https?)(?::/|www\\.)[^\\s${LINK_MIDDLE}]*`, 'gi');
const SPECIAL = new RegExp(`[\\\\\`<]|(?<![\\p{L}\\d])_|_(?![\\p{L}\\d])|~(?=~)|(?<=\\])[(:]|!(?=${LINK_START})`, 'gu');

function escapeBracket(text: string): string {
  return text.length === 1 ? `\\${text}` : text;
}

/** The address has been escaped as prose. */
function escapeAddress(address: string): string {
  return address
    .replace(/\\(.)/g, '$1')
    .replace(/[ ()<>\\`"]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);
}

/** In a table a bar would end the cell, and the span with it. */
function codeSpan(code: string, isInTable: boolean): string {
  const ticks = '`'.repeat(longestBacktickRun(code) + 1);
  const padding = ticks.length > 1 ? ' ' : '';
  return (
    ticks +
    padding +
    (isInTable ? code.replace(/\\+\|?|\|/g, (run) => (run.endsWith('|') ? '\\|' : run)) : code) +
    padding +
    ticks
  );
}

function longestBacktickRun(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0);
}
