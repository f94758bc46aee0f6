import { enclosing, fileOf, isAccessible, listParts, meaningOfSymbol, ownerOfScope } from '../../semantic';
import { shownTypeText, typeOfMeaning, type DSymbol, type Scope } from '../../semantic';
import { documentationOf } from '../../syntax/ddoc/documentation';
import { eponymousMembersOf } from '../../syntax/declarations/declarations';
import { signatureOf } from '../../syntax/signature';
import type { Node } from '../../syntax/tree/nodes';
import { codeBlock, literal, paragraphs, type MarkupFormat } from '../../text/markup';
import { shortened } from '../../text/shortened';
import { describeModule } from './module-hover';
import { describePlaceShortly } from './place';

/** What the place of a use adds to a hover. */
export interface Use {
  /** The fields that it may not use are left out; without it, all but the public ones. */
  readonly from?: Scope;
  /** Those that the use may call, best first, where the symbols are a type. */
  readonly constructors?: readonly DSymbol[];
  /** Sentences about the type. */
  readonly remarks?: readonly string[];
}

/** The signatures of the symbols, then the documentation of the first and where it comes from. */
export function describeSymbols(symbols: readonly DSymbol[], format: MarkupFormat, use: Use = {}): string {
  const { from, constructors = [], remarks = [] } = use;
  const [best] = symbols;
  const { resolver, source } = best.scope;
  const { table } = resolver;
  if (best.node.kind === 'module')
    return describeModule({ name: table.nameOf(source), table, source, target: source.path }, format);
  const shown = constructors.length > 0 ? [best, ...constructors] : symbols;
  const signatures = firstOf(shown, MAX_SIGNATURES, (each) => shortened(signatureOfSymbol(each), MAX_SIGNATURE_LENGTH));
  const ofConstructor = constructors.length > 0 ? documentationOfSymbol(constructors[0], format) : '';
  return paragraphs(
    codeBlock([...signatures, ...(shown.length === 1 ? bodyOf(best, from) : [])].join('\n'), format),
    ...remarks,
    ofConstructor || documentationOfSymbol(best, format),
    describeOrigin(best, format),
  );
}

/** The lines of an aggregate's fields or an enum's members, with their braces. None if there is nothing to show. */
function bodyOf(symbol: DSymbol, from: Scope | undefined): string[] {
  const parts = listParts(symbol).filter((part) => {
    const visibility = ('modifiers' in part.node && part.node.modifiers.visibility) || 'public';
    return from ? isAccessible(part, from) : visibility === 'public';
  });
  const ending = symbol.node.kind === 'enum' ? ',' : ';';
  const lines = firstOf(parts, MAX_PARTS, (part) => shortened(signatureOfSymbol(part), MAX_PART_LENGTH) + ending);
  return lines.length > 0 ? ['{', ...lines.map((line) => `    ${line}`), '}'] : [];
}

function firstOf(symbols: readonly DSymbol[], limit: number, show: (symbol: DSymbol) => string): string[] {
  const lines = symbols.slice(0, limit).map(show);
  return symbols.length > limit ? [...lines, `// and ${symbols.length - limit} more`] : lines;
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
  const aliased = node.kind === 'alias' ? meaningOfSymbol(symbol) : undefined;
  const typeOfValue = aliased?.kind === 'value' && aliased.type.kind !== 'function' && shownTypeText(aliased.type);
  if (typeOfValue) return `${written(node)} // ${typeOfValue}`;
  const isInferred = (node.kind === 'variable' || node.kind === 'parameter') && !node.type;
  const type = isInferred ? shownTypeText(typeOfMeaning(meaningOfSymbol(symbol))) : undefined;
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
  const module = `${literal(resolver.table.nameOf(source), format)} (${describePlaceShortly(resolver.table, source.path, format)})`;
  return holder ? `Member of ${literal(holder, format)}, from ${module}.` : `From ${module}.`;
}

const MAX_SIGNATURES = 5;
const MAX_SIGNATURE_LENGTH = 4000;
const MAX_PARTS = 12;
const MAX_PART_LENGTH = 100;
const MAX_EPONYMOUS_MEMBERS = 3;
const SHOWN_STORAGE = ['static', 'enum', 'ref', '__gshared'];
