import type { SourceFile } from '../../files/source-file';
import { firstComponentOf } from '../../syntax/dotted-names';
import { Lexer } from '../../syntax/lexer';
import { scanOf } from '../../syntax/scan/scan';
import { treeOf } from '../../syntax/tree-cache';
import type { Import, ImportBinding, ImportedModule, Node, Statement } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { lineEndingOf } from '../../text/lines';
import { compare } from '../../text/lists';
import { hasWord } from '../../text/words';
import type { TextEdit } from './edit';
import { indentationOfLine } from './indentation';
import { endOfHeader, endOfTrailingComments, indentationAt, paragraphAfter } from './layout';

/**
 * Imports the module, or with `symbol` only that name from it, among the file's first private imports. A selective
 * import of the module is extended instead: one at the top level or, given the `offset` of the use, one in a block around
 * that. Where the top level might break other code, the import goes near the use. Undefined if the file has it already.
 */
export function importEdit(source: SourceFile, module: string, symbol?: string, offset?: number): TextEdit | undefined {
  const { members, declaration } = treeOf(source);
  const path = offset === undefined ? [] : pathAt(treeOf(source), offset);
  const inSight = importsOfModule([...importsBefore(path, offset), ...members.filter(isPrivateImport)], module);
  const provides = (bindings: readonly ImportBinding[]): boolean =>
    bindings.length === 0 || bindings.some(({ name, alias }) => !alias && name.text === symbol);
  if (inSight.some(({ bindings }) => provides(bindings))) return undefined;

  const branch = path.findLastIndex((node, index) => isVersionBranch(node, path[index - 1]));
  const block = symbol !== undefined && wouldHide(source, module, symbol, path) ? path.findIndex(isBlock) : -1;
  const local =
    branch >= 0 || block >= 0 ? localEdit(source, module, symbol, path, Math.max(branch, block)) : undefined;
  if (local) return local;
  // The modules of another system can be imported, but are empty.
  const name = branch >= 0 && module.startsWith('core.sys.') ? undefined : symbol;
  if (name !== undefined && inSight.length > 0) return bindingEdit(source, inSight[0].bindings, name);

  const statement = statementFor(module, name);
  const neighbours = firstImports(members);
  if (neighbours.length > 0) return statementEdit(source, neighbours, module, statement);
  if (!declaration) return paragraphAfter(source, endOfHeader(source.text), statement);
  return paragraphAfter(source, endOfTrailingComments(source, declaration.end), lineEndingOf(source.text) + statement);
}

/** The order of imports and of the names in one: alphabetical, whatever the letter case. */
export function compareNames(one: string, other: string): number {
  return compare(one.toLowerCase(), other.toLowerCase()) || compare(one, other);
}

function isPrivateImport(node: Statement): node is Import {
  if (node.kind !== 'import') return false;
  const { visibility = 'private', storage, isDeprecated } = node.modifiers;
  return visibility === 'private' && !storage.includes('static') && !isDeprecated;
}

/** In the part of the path that starts at `from`. Undefined if no import has a place there. */
function localEdit(
  source: SourceFile,
  module: string,
  symbol: string | undefined,
  path: readonly Node[],
  from: number,
): TextEdit | undefined {
  const earlier = importsBefore(path.slice(from), path[path.length - 1].start);
  const existing = importsOfModule(earlier, module).at(0);
  if (symbol !== undefined && existing) return bindingEdit(source, existing.bindings, symbol);
  const statement = statementFor(module, symbol);
  for (let index = from; index < path.length; index++) {
    const holder = path[index];
    const neighbours = firstImports(statementsOf(holder)).filter((each) => earlier.includes(each));
    if (neighbours.length > 0) return statementEdit(source, neighbours, module, statement);
    // Among declarations, a new import could take on an attribute such as `public`.
    const isInFunction = isBlock(holder) || (holder.kind === 'conditionalBranch' && isBlock(path[index - 2]));
    const edit = isInFunction && firstStatementEdit(source, holder, statement);
    if (edit) return edit;
  }
  return undefined;
}

function statementFor(module: string, symbol: string | undefined): string {
  return `import ${module}${symbol === undefined ? '' : ` : ${symbol}`};`;
}

function importsOfModule(imports: readonly Import[], module: string): ImportedModule[] {
  return imports.flatMap(({ modules }) => modules).filter(({ name, alias }) => name.text === module && !alias);
}

/** In the blocks and branches of the path, innermost first. */
function importsBefore(path: readonly Node[], offset = 0): Import[] {
  return path
    .toReversed()
    .flatMap(statementsOf)
    .filter(isPrivateImport)
    .filter(({ end }) => end <= offset);
}

function statementsOf(node: Node): readonly Statement[] {
  return node.kind === 'block' ? node.statements : node.kind === 'conditionalBranch' ? node.members : [];
}

function isBlock({ kind }: Node): boolean {
  return kind === 'block';
}

/** What code there uses may not exist in another configuration. */
function isVersionBranch(node: Node, parent: Node): boolean {
  const branches = node.kind === 'conditionalBranch' && parent.kind === 'conditional' ? parent.branches : [];
  return branches.some(({ keyword }) => keyword === 'version');
}

/** Whether a block off the path may take the name from a whole import of its own, which any selective name hides. */
function wouldHide(source: SourceFile, module: string, symbol: string, path: readonly Node[]): boolean {
  const { text } = source;
  const last = text.lastIndexOf(symbol);
  return scanOf(source).imports.some(({ name, start, end }) => {
    if (name === module || end > last || /^\s*:/.test(text.slice(end))) return false;
    const block = pathAt(treeOf(source), start).findLast(isBlock);
    return block !== undefined && !path.includes(block) && hasWord(text.slice(end, block.end), symbol);
  });
}

/** Undefined if the holder has no braces. */
function firstStatementEdit(source: SourceFile, holder: Node, statement: string): TextEdit | undefined {
  const first = statementsOf(holder).at(0);
  const lexer = new Lexer(source.text, holder.start);
  while (first && lexer.next() !== '{' && lexer.kind !== 'end' && lexer.start < first.start);
  if (!first || lexer.start >= first.start) return undefined;
  const indentation = indentationAt(source, first.start);
  const start = indentation === undefined ? lexer.end : endOfTrailingComments(source, lexer.end);
  const separator = indentation === undefined ? ' ' : lineEndingOf(source.text) + indentation;
  return { path: source.path, start, end: start, text: separator + statement };
}

/** Those above the first declaration of anything else. Under a label, a new import would take on its attributes. */
function firstImports(members: readonly Statement[]): Import[] {
  const end = members.findIndex((member) =>
    member.kind === 'attributeBlock'
      ? member.isLabel && member.attributes.some(({ keyword }) => NOT_PRIVATE.has(keyword))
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
  const separator = lineEndingOf(text) + indentationOfLine(source, neighbour.start);
  const hasCommentAbove = line > 0 && /\/\/|[*+]\/\s*$/.test(lines.lineText(line - 1));
  if (!previous && !hasCommentAbove) {
    return { path, start: neighbour.start, end: neighbour.start, text: statement + separator };
  }
  const start = endOfTrailingComments(source, neighbour.end);
  const lexer = new Lexer(text, start);
  const isFollowed = lexer.next() !== 'end' && lines.positionAt(lexer.start).line === lines.positionAt(start).line;
  return { path, start, end: start, text: (isFollowed ? ' ' : separator) + statement };
}
