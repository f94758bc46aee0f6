import type { SourceFile } from '../../files/source-file';
import { firstComponentOf } from '../../syntax/dotted-names';
import { Lexer } from '../../syntax/lexer';
import { treeOf } from '../../syntax/tree-cache';
import type { Import, ImportBinding, Statement } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { lineEndingOf } from '../../text/lines';
import type { TextEdit } from './edit';
import { endOfHeader, endOfTrailingComments, indentationAt, paragraphAfter } from './layout';

/**
 * Imports the module, or with `symbol` only that name from it, among the file's first private imports. A selective
 * import of the module is extended instead: one at the top level or, given the `offset` of the use, one in a block around
 * that. Undefined if the file has such an import already.
 */
export function importEdit(source: SourceFile, module: string, symbol?: string, offset?: number): TextEdit | undefined {
  const { members, declaration } = treeOf(source);
  const local = offset === undefined ? [] : importsBefore(source, offset);
  const existing = [...local, ...members.filter(isPrivateImport)]
    .flatMap(({ modules }) => modules)
    .filter(({ name, alias }) => name.text === module && !alias);
  const provides = (bindings: readonly ImportBinding[]): boolean =>
    bindings.length === 0 || bindings.some(({ name, alias }) => !alias && name.text === symbol);
  if (existing.some(({ bindings }) => provides(bindings))) return undefined;
  if (symbol !== undefined && existing.length > 0) return bindingEdit(source, existing[0].bindings, symbol);

  const statement = `import ${module}${symbol === undefined ? '' : ` : ${symbol}`};`;
  const neighbours = firstImports(members);
  if (neighbours.length > 0) return statementEdit(source, neighbours, module, statement);
  if (!declaration) return paragraphAfter(source, endOfHeader(source.text), statement);
  return paragraphAfter(source, endOfTrailingComments(source, declaration.end), lineEndingOf(source.text) + statement);
}

/** The order of imports and of the names in one: alphabetical, whatever the letter case. */
export function compareNames(one: string, other: string): number {
  const [left, right] =
    one.toLowerCase() === other.toLowerCase() ? [one, other] : [one.toLowerCase(), other.toLowerCase()];
  return left < right ? -1 : Number(left > right);
}

function isPrivateImport(node: Statement): node is Import {
  if (node.kind !== 'import') return false;
  const { visibility = 'private', storage, isDeprecated } = node.modifiers;
  return visibility === 'private' && !storage.includes('static') && !isDeprecated;
}

/** In the blocks around the offset, innermost first. */
function importsBefore(source: SourceFile, offset: number): Import[] {
  return pathAt(treeOf(source), offset)
    .reverse()
    .flatMap((node) =>
      node.kind === 'block' ? node.statements : node.kind === 'conditionalBranch' ? node.members : [],
    )
    .filter(isPrivateImport)
    .filter(({ end }) => end <= offset);
}

/** Those above the first declaration of anything else. Under a label, a new import would take on its attributes. */
function firstImports(members: readonly Statement[]): Import[] {
  const end = members.findIndex((member) =>
    member.kind === 'attributeBlock'
      ? member.members.length === 0 && member.attributes.some(({ keyword }) => NOT_PRIVATE.has(keyword))
      : !['import', 'conditional', 'conditionSpecification'].includes(member.kind),
  );
  return members.slice(0, end < 0 ? undefined : end).filter(isPrivateImport);
}

const NOT_PRIVATE = new Set(['public', 'package', 'export', 'protected', 'static', 'deprecated']);

function bindingEdit(source: SourceFile, bindings: readonly ImportBinding[], symbol: string): TextEdit {
  const { path, text } = source;
  const names = bindings.map(({ alias, name }) => (alias ?? name).text);
  const isSorted = names.every((name, index) => index === 0 || compareNames(names[index - 1], name) <= 0);
  const next = isSorted ? bindings[names.findIndex((name) => compareNames(symbol, name) < 0)] : undefined;
  const last = bindings[bindings.length - 1];
  const indentations = bindings.map(({ start }) => indentationAt(source, start));
  const isColumn = bindings.length > 1 && indentations.slice(1).every((each) => each !== undefined);
  const separator = isColumn ? `,${lineEndingOf(text)}${indentations.at(-1)}` : ', ';
  if (next) return { path, start: next.start, end: next.start, text: symbol + separator };
  return { path, start: last.end, end: last.end, text: (last.name.text ? separator : '') + symbol };
}

/** In alphabetical order among the imports from the same top package, or else among all. */
function statementEdit(source: SourceFile, imports: readonly Import[], module: string, statement: string): TextEdit {
  const { path, text, lines } = source;
  const nameOf = ({ modules }: Import): string => modules[0]?.name.text ?? '';
  const related = imports.filter((each) => firstComponentOf(nameOf(each)) === firstComponentOf(module));
  const group = related.length > 0 ? related : imports;
  const previous = group.findLast((each) => compareNames(nameOf(each), module) <= 0);
  const neighbour = previous ?? group[0];
  const { line } = lines.positionAt(neighbour.start);
  const separator = lineEndingOf(text) + (/^[ \t]*/.exec(lines.lineText(line))?.[0] ?? '');
  const hasCommentAbove = line > 0 && /\/\/|[*+]\/\s*$/.test(lines.lineText(line - 1));
  if (!previous && !hasCommentAbove) {
    return { path, start: neighbour.start, end: neighbour.start, text: statement + separator };
  }
  const start = endOfTrailingComments(source, neighbour.end);
  const lexer = new Lexer(text, start);
  const isFollowed = lexer.next() !== 'end' && lines.positionAt(lexer.start).line === lines.positionAt(start).line;
  return { path, start, end: start, text: (isFollowed ? ' ' : separator) + statement };
}
