import type { SourceFile } from '../../files/source-file';
import { Lexer } from '../../syntax/lexer';
import { treeOf } from '../../syntax/tree-cache';
import type { Import, Node } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { commentsBetween } from '../../syntax/trivia';
import type { Span } from '../../text/span';
import type { TextEdit } from './edit';

/**
 * Removes the imports, modules, selective names and other names of modules that lie in the spans. Comments stay. A
 * line that is left empty goes, and so does a `version` or `debug` that held nothing else.
 */
export function importRemovalEdits(source: SourceFile, spans: readonly Span[]): TextEdit[] {
  const { text, path } = source;
  const statements = new Map<Import, { around: Node[]; spans: Span[] }>();
  for (const span of spans) {
    const around = pathAt(treeOf(source), span.start + 1);
    const node = around.findLast((each) => each.kind === 'import');
    if (node && !statements.get(node)?.spans.push(span))
      statements.set(node, { around: around.slice(0, around.indexOf(node) + 1), spans: [span] });
  }
  const parts = new Map([...statements].map(([node, each]) => [node, partsToCut(text, node, each.spans)]));
  const emptied = new Set<Node>([...parts].flatMap(([node, cuts]) => (cuts ? [] : node)));
  const cuts = [...statements].flatMap(
    ([node, { around }]) => parts.get(node) ?? statementToCut(text, around, emptied),
  );
  return withLines(
    source,
    joined(
      text,
      cuts.flatMap((cut) => aroundComments(text, cut)),
    ),
  ).map((cut) => ({ path, ...cut }));
}

/** Whether the node is the one statement that a condition, loop or attribute covers without braces. */
export function isSoleStatement(text: string, parent: Node, node: Node): boolean {
  if (parent.kind === 'block' && text[parent.start] !== '{') return true;
  const isHeaded =
    parent.kind === 'conditionalBranch' || parent.kind === 'staticForeach' || parent.kind === 'attributeBlock';
  return isHeaded
    ? parent.end === node.end && !isLabel(text, parent, parent.members[0])
    : !statementsOf(parent).includes(node);
}

function followsLabel(parent: Node, node: Node): boolean {
  const siblings = statementsOf(parent);
  return siblings[siblings.indexOf(node) - 1]?.kind === 'label';
}

function statementsOf(node: Node): readonly Node[] {
  return 'statements' in node ? node.statements : 'members' in node ? node.members : [];
}

type Cut = Omit<TextEdit, 'path'>;

/** Undefined if nothing of the statement is left. */
function partsToCut(text: string, { modules }: Import, spans: readonly Span[]): Cut[] | undefined {
  const goes = (part: Span): boolean => spans.some(({ start, end }) => start <= part.start && part.end <= end);
  const gone = modules.filter((module) => {
    const names = [...(module.alias ? [module.alias] : []), ...module.bindings];
    return names.length > 0 ? names.every(goes) : goes(module);
  });
  if (gone.length === modules.length) return undefined;
  const cuts = itemsToCut(text, modules, (module) => gone.includes(module));
  for (const { alias, name, bindings, end } of modules.filter((module) => !gone.includes(module))) {
    if (alias && goes(alias)) cuts.push({ start: alias.start, end: name.start, text: '' });
    if (bindings.length > 0 && bindings.every(goes)) cuts.push({ start: name.end, end, text: '' });
    else cuts.push(...itemsToCut(text, bindings, goes));
  }
  return cuts;
}

/** Each item goes with the comma behind it, and those at the end of the list with the comma before. */
function itemsToCut<Item extends Span>(text: string, items: readonly Item[], goes: (item: Item) => boolean): Cut[] {
  const lastKept = items.findLastIndex((item) => !goes(item));
  return items.flatMap((item, index) => {
    if (!goes(item)) return [];
    if (index > lastKept) return { start: items[index - 1].end, end: item.end, text: '' };
    const comma = new Lexer(text, item.end);
    comma.next();
    return { start: item.start, end: comma.end, text: '' };
  });
}

/** `around` ends in the import. Where the grammar needs a statement, an empty block takes its place. */
function statementToCut(text: string, around: readonly Node[], emptied: ReadonlySet<Node>): Cut {
  let index = around.length - 1;
  const isEmptied = (node: Node, inner: Node): boolean => {
    const branch = node.kind === 'conditional' && node.branches.length === 1 ? node.branches[0] : undefined;
    if (!branch || branch.keyword === 'static if' || isLabel(text, branch, branch.members[0])) return false;
    return branch.members.every((member) => member === inner || emptied.has(member));
  };
  while (index > 2 && around[index - 1].kind === 'conditionalBranch' && isEmptied(around[index - 2], around[index]))
    index -= 2;
  const [parent, node] = [around[index - 1], around[index]];
  const isInitializer = parent.kind === 'loop' && parent.body !== node;
  return {
    start: node.start,
    end: node.end,
    text: isInitializer ? ';' : isSoleStatement(text, parent, node) || followsLabel(parent, node) ? '{}' : '',
  };
}

/** Whether the head of the node ends in a colon. */
function isLabel(text: string, node: Node, firstMember: Node): boolean {
  const lexer = new Lexer(text, node.start);
  let last = lexer.next();
  while (lexer.next() !== 'end' && lexer.start < firstMember.start) last = lexer.kind;
  return last === ':';
}

/** The pieces of the cut between the comments in it. A line comment keeps its line ending. */
function aroundComments(text: string, cut: Cut): Cut[] {
  const pieces: Cut[] = [];
  const lexer = new Lexer(text, cut.start);
  let [start, gap] = [cut.start, cut.start];
  while (lexer.next() !== 'end' && lexer.start <= cut.end) {
    for (const comment of commentsBetween(text, gap, lexer.start)) {
      const end = start + text.slice(start, comment.start).trimEnd().length;
      if (end > start) pieces.push({ start, end, text: '' });
      start =
        comment.end +
        (comment.kind === 'line' ? (/^\s*/.exec(text.slice(comment.end, lexer.start))?.[0].length ?? 0) : 0);
    }
    gap = lexer.end;
  }
  return [...pieces, { ...cut, start }];
}

/** In order, with those that repeat or stand side by side made one. */
function joined(text: string, cuts: readonly Cut[]): Cut[] {
  const result: Cut[] = [];
  for (const cut of cuts.toSorted((one, other) => one.start - other.start || other.end - one.end)) {
    const last = result.at(-1);
    if (last && cut.end <= last.end) continue;
    const isBeside = last && !last.text && !cut.text && /^[ \t]*$/.test(text.slice(last.end, cut.start));
    if (isBeside) result[result.length - 1] = { ...last, end: cut.end };
    else result.push(cut);
  }
  return result;
}

/** Each cut takes the space that it would leave over: its line, and one of two blank lines that would meet. */
function withLines({ text, lines }: SourceFile, cuts: readonly Cut[]): Cut[] {
  const result: Cut[] = [];
  const startOf = (line: number): number => (line < lines.lineCount ? lines.lineStart(line) : text.length);
  for (const cut of cuts) {
    const [first, last] = [cut.start, cut.end].map((offset) => lines.positionAt(offset).line);
    const lineStart = startOf(first) + Number(first === 0 && text.startsWith('\ufeff'));
    const [before, behind] = [text.slice(lineStart, cut.start), text.slice(cut.end, lines.lineEnd(last))];
    const previous = result.at(-1);
    if (cut.text) {
      result.push(cut);
    } else if (behind.trim()) {
      const space = /\S$/.test(before) ? 0 : behind.length - behind.trimStart().length;
      result.push({ ...cut, end: cut.end + space });
    } else if (before.trim()) {
      const start = Math.max(lineStart + before.trimEnd().length, previous?.end ?? 0);
      result.push({ start, end: lines.lineEnd(last), text: '' });
    } else {
      const start = previous?.end === lineStart ? (result.pop()?.start ?? 0) : lineStart;
      const line = lines.positionAt(start).line;
      const isSetApart = line === 0 || /^\s*$|\{\s*$/.test(lines.lineText(line - 1));
      const isBlankNext = last + 1 < lines.lineCount && !lines.lineText(last + 1).trim();
      result.push({ start, end: startOf(last + (isSetApart && isBlankNext ? 2 : 1)), text: '' });
    }
  }
  return result;
}
