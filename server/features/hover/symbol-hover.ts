import { enclosing, fileOf, meaningOfSymbol, ownerOfScope, typeOfMeaning, typeText } from '../../semantic';
import type { DSymbol } from '../../semantic';
import { documentationOf } from '../../syntax/ddoc/documentation';
import { eponymousMembersOf } from '../../syntax/declarations/declarations';
import { signatureOf } from '../../syntax/signature';
import type { Node } from '../../syntax/tree/nodes';
import { codeBlock, literal, paragraphs, type MarkupFormat } from '../../text/markup';
import { shortened } from '../../text/shortened';
import { describeModule, describePlace } from './module-hover';

/** The signatures of the symbols, then where the first comes from and its documentation. */
export function describeSymbols(symbols: readonly DSymbol[], format: MarkupFormat): string {
  const [best] = symbols;
  const { resolver, source } = best.scope;
  const { table } = resolver;
  if (best.node.kind === 'module')
    return describeModule({ name: table.nameOf(source), table, source, target: source.path }, format);
  const signatures = symbols
    .slice(0, MAX_SIGNATURES)
    .map((each) => shortened(signatureOfSymbol(each), MAX_SIGNATURE_LENGTH));
  if (symbols.length > MAX_SIGNATURES) signatures.push(`// and ${symbols.length - MAX_SIGNATURES} more`);
  return paragraphs(
    codeBlock(signatures.join('\n'), format),
    describeOrigin(best, format),
    documentationOfSymbol(best, format),
  );
}

/** As declared. A variable without a written type gets the inferred one, and a template its eponymous members. */
function signatureOfSymbol(symbol: DSymbol): string {
  const { node, name, scope } = symbol;
  const written = (each: Node): string => signatureOf(scope.source.text, each).text;
  if (node.kind === 'importedModule' || node.kind === 'importBinding') return `import ${written(node)}`;
  const members = eponymousMembersOf(node).filter(({ kind }) => kind === 'function' || kind === 'aggregate');
  if (members.length > 0 && members.length <= MAX_EPONYMOUS_MEMBERS) {
    return [written(node), ...members.map((member) => written(member).replace(/^/gm, '    '))].join('\n');
  }
  const isInferred = (node.kind === 'variable' || node.kind === 'parameter') && !node.type;
  const type = isInferred ? typeText(typeOfMeaning(meaningOfSymbol(symbol))) : undefined;
  if (!isInferred || !type) return written(node);
  const storage = node.modifiers.storage.filter((word) => SHOWN_STORAGE.includes(word));
  const isConstant = node.kind === 'variable' && storage.includes('enum');
  const value = isConstant ? written(node).replace(/^[^=]*/, ' ') : '';
  return [...storage, type, name.text].join(' ') + value;
}

/** A template without a comment shows that of its eponymous member, and an alias that of its target. */
export function documentationOfSymbol(symbol: DSymbol, format: MarkupFormat): string {
  const read = ({ scope: { resolver, source } }: DSymbol, node: Node): string =>
    documentationOf(source, resolver.treeOf(source), node, format);
  for (const node of [symbol.node, ...eponymousMembersOf(symbol.node).slice(0, MAX_EPONYMOUS_MEMBERS)]) {
    const documentation = read(symbol, node);
    if (documentation) return documentation;
  }
  const meaning = symbol.node.kind === 'alias' ? meaningOfSymbol(symbol) : undefined;
  if (meaning?.kind === 'overloads') return read(meaning.symbols[0], meaning.symbols[0].node);
  return meaning?.kind === 'type' && (meaning.type.kind === 'aggregate' || meaning.type.kind === 'enum')
    ? read({ ...symbol, scope: meaning.type.scope }, meaning.type.node)
    : '';
}

/** Empty for what is local to a function. */
function describeOrigin({ scope: declaring, node }: DSymbol, format: MarkupFormat): string {
  const scope = ownerOfScope(declaring);
  const isLocal = enclosing(scope, (each) => ['function', 'lambda', 'block'].includes(each.node.kind));
  const isMember = ['aggregate', 'enum'].includes(scope.node.kind) && scope.role === 'body';
  if ((isLocal && !isMember) || node.kind === 'templateParameter' || node.kind === 'parameter') return '';
  const [{ resolver }, source] = [scope, fileOf(scope.source)];
  const holder = scope.role === 'body' && 'headerEnd' in scope.node ? scope.node.name?.text : undefined;
  const module = `${literal(resolver.table.nameOf(source), format)} (${describePlace(resolver.table, source.path, format)})`;
  return holder ? `Member of ${literal(holder, format)}, from ${module}.` : `From ${module}.`;
}

const MAX_SIGNATURES = 5;
const MAX_SIGNATURE_LENGTH = 4000;
const MAX_EPONYMOUS_MEMBERS = 3;
const SHOWN_STORAGE = ['static', 'enum', 'ref', '__gshared'];
