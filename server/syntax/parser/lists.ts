import type { Parser } from './parser';

/** Shared by every empty list of the tree. */
export const NONE: readonly never[] = [];

/** The list without the spare room that pushing leaves, for keeping in the tree. */
export function trimmed<Item>(items: readonly Item[]): readonly Item[] {
  return items.length === 0 ? NONE : items.slice();
}

/** Items between brackets, with commas between them and perhaps behind. An unclosed list stops at the next statement. */
export function parseList<Item>(
  parser: Parser,
  opener: '(' | '[' | '{',
  parseItem: (parser: Parser) => Item,
  parseAbsent?: (parser: Parser) => Item,
): readonly Item[] {
  const open = parser.index;
  if (!parser.expect(opener)) return NONE;
  const closer = opener === '(' ? ')' : opener === '[' ? ']' : '}';
  const isUnclosed = parser.tokens.partners[open] === 0;
  const items: Item[] = [];
  while (parser.kind !== closer) {
    if (isUnclosed && parser.looksLikeNextStatement(parser.index)) {
      if (parseAbsent) items.push(parseAbsent(parser));
      break;
    }
    items.push(parseItem(parser));
    if (!parser.accept(',')) break;
  }
  parser.close(open, closer);
  return trimmed(items);
}

/** One thing in parentheses. */
export function parseEnclosed<Item>(parser: Parser, parseItem: (parser: Parser) => Item): Item {
  const open = parser.index;
  const isOpen = parser.expect('(');
  const item = parseItem(parser);
  if (isOpen) parser.close(open, ')');
  return item;
}

/** One or more items with commas between them. */
export function parseSeparated<Item>(parser: Parser, parseItem: (parser: Parser) => Item): readonly Item[] {
  const items = [parseItem(parser)];
  while (parser.accept(',')) items.push(parseItem(parser));
  return trimmed(items);
}
