// What one occurrence of a word means in one scope.
import { enclosing, entriesIn, evaluate, importedThrough, isTemplated, lookUpFree, namedBy } from '../../semantic';
import { overloadsOf, ownMembers, scopesAround, templateScope, typeOfMeaning, typeOfScope } from '../../semantic';
import { typesBehind, valueOf, type DSymbol, type Meaning, type Resolution, type Scope } from '../../semantic';
import { declarationsOf } from '../../syntax/declarations/declarations';
import type { Expression, Identifier, MemberAccess, Node } from '../../syntax/tree/nodes';
import { declaredOf, type Declared } from './declared';
import { inheritedBy } from './inheritance';
import type { Placing } from './mixin-sites';

export interface Reading {
  readonly isDeclaration: boolean;
  /** What it may be bound to. For a declaration, itself. */
  readonly meant: readonly Declared[];
  /** The methods that it overrides or implements. */
  readonly overridden: readonly Declared[];
  /** What else has the name there: other overloads, imports of its scope, members of its bases, shadowed locals. */
  readonly rivals: readonly Declared[];
  readonly doubt: Doubt | undefined;
}

/** Why a word may mean more than is seen. */
export type Doubt =
  /** What stands before the dot, or what a `with` or a base class opens, is not known. */
  | 'unknown type'
  /** What stands before the dot is a value, of a type that is not known. */
  | 'unknown value'
  /** A method of a class with a base that is not known. */
  | 'unknown base'
  /** A named argument of something that is not known. */
  | 'unknown callee'
  | 'not found'
  /** It is not found in a mixin template, and no place where that is mixed in is known. */
  | 'unknown site';

/** The resolver's answers for a word in its own place. There are none where a template is mixed in. */
export interface Resolving {
  readonly resolve: () => Resolution | undefined;
  /** Whether to choose among the overloads of one scope, which is the costly part. */
  readonly choosesOverloads: boolean;
}

export function readingOf(placing: Placing, word: string, resolving: Resolving | undefined): Reading {
  const { path, scope } = placing;
  const [parent, node] = path.slice(-2);
  if (node.kind === 'identifier') return readName(node, placing, word, resolving);
  if (parent.kind === 'member') return readName(parent, placing, word, resolving);
  const resolution = resolving?.resolve();
  const symbols = resolution ? symbolsOf(resolution) : [];
  const meant = symbols.map(declaredOf);
  if (parent.kind === 'namedArgument') {
    const holder = path[path.length - 3];
    const isKnown = (holder.kind === 'call' || holder.kind === 'new') && overloadsOf(holder, scope).length > 0;
    return { ...NOTHING, meant, doubt: meant.length > 0 || isKnown ? undefined : 'unknown callee' };
  }
  if (parent.kind === 'importBinding' && parent.name === node) {
    const rivals = parent.alias ? [] : neighboursIn(scope, word, true);
    return { ...NOTHING, meant, rivals: rivals.map(declaredOf), doubt: meant.length > 0 ? undefined : 'not found' };
  }
  if (parent.kind === 'jump') return { ...NOTHING, meant };

  const home = symbols.at(0)?.scope ?? scope;
  const { members, overridden, hasUnknownBase } = inheritedBy(parent, word, home);
  // A template's name hides a parameter of the same.
  const parameters = isTemplated(parent) ? entriesIn(templateScope(home, parent), word, Infinity, 'any') : [];
  const rivals =
    parent.kind === 'label'
      ? []
      : [...members, ...parameters, ...neighboursIn(home, word, false), ...shadowedIn(home, word, node)];
  return {
    isDeclaration: resolution?.isDeclaration ?? false,
    meant,
    overridden: overridden.map(declaredOf),
    rivals: rivals.map(declaredOf),
    doubt: hasUnknownBase ? 'unknown base' : undefined,
  };
}

/** Whether the word may be a member of something that is not known. */
export function mayBeMember({ doubt }: Reading): boolean {
  return doubt === 'unknown type' || doubt === 'unknown value';
}

/** Whether it may have members that are out of sight. */
export function isOpaque(meaning: Meaning, scope: Scope): boolean {
  if (meaning.kind === 'module' || meaning.kind === 'namespace' || meaning.kind === 'sequence') return false;
  const type = typeOfMeaning(meaning);
  const types = typesBehind(type.kind === 'pointer' ? type.element : type, true);
  const dispatches = ownMembers(valueOf(meaning), 'opDispatch', scope, 'active').length > 0;
  return dispatches || types.some(({ kind }) => kind === 'unknown');
}

const NOTHING: Reading = { isDeclaration: false, meant: [], overridden: [], rivals: [], doubt: undefined };

/** The symbols of a word. The `a` of `import m : b = a` is not bound to the `b` that it is resolved through. */
function symbolsOf({ symbols, span }: Resolution): DSymbol[] {
  return symbols.map((symbol) => {
    const first = symbol.via?.at(0)?.node;
    return first?.kind === 'importBinding' && first.name.start === span.start
      ? { ...symbol, via: symbol.via?.slice(1) }
      : symbol;
  });
}

function readName(
  node: Identifier | MemberAccess,
  { path, scope }: Placing,
  word: string,
  resolving: Resolving | undefined,
): Reading {
  const parent = path[path.lastIndexOf(node) - 1];
  const named = namedBy(node, scope, parent.kind === 'instance' && parent.template === node);
  const all = named.symbols.map(declaredOf);
  const needsChoice = all.some(({ home }) => home !== all[0].home) || (all.length > 1 && resolving?.choosesOverloads);
  const chosen = ((needsChoice ? resolving?.resolve() : undefined)?.symbols ?? [])
    .map(declaredOf)
    .filter(({ home }) => all.some((each) => each.home === home));
  const reading = { ...NOTHING, meant: chosen.length > 0 ? chosen : all, rivals: all };

  if (node.kind === 'member' && node.object) {
    if (all.length > 0 && !named.isGuess) return reading;
    const isBuiltIn = all.length === 0 && named.meaning().kind === 'value' && !hasDispatch(node, scope);
    if (isBuiltIn || !isOpaque(evaluate(node.object, scope), scope)) return reading;
    const free =
      all.length > 0 ? reading.meant : lookUpFree(word, scope, node.end, 'any').filter(isCallable).map(declaredOf);
    return { ...reading, meant: free, doubt: isValue(node.object, scope) ? 'unknown value' : 'unknown type' };
  }
  const found = named.symbols.at(0);
  const passed = node.kind === 'member' ? [] : scopesPassed(scope, found);
  if (passed.some((each) => opensUnknown(each, found !== undefined))) return { ...reading, doubt: 'unknown type' };
  if (!found) return named.meaning().kind === 'module' ? reading : { ...reading, doubt: 'not found' };
  // The compiler does not let what a `with` opens hide a local.
  const opener = all[0].place === 'member' ? passed.find(({ node }) => node.kind === 'guarded') : undefined;
  return opener ? { ...reading, rivals: [...all, ...shadowedIn(opener, word, node).map(declaredOf)] } : reading;
}

function isValue(node: Expression, scope: Scope): boolean {
  const symbol = node.kind === 'identifier' ? namedBy(node, scope, false).symbols.at(0) : undefined;
  const isParameter = symbol?.node.kind === 'parameter' && !('iterated' in symbol.scope.node);
  return node.kind === 'call' || symbol?.node.kind === 'variable' || isParameter;
}

function hasDispatch({ object }: MemberAccess, scope: Scope): boolean {
  return object !== undefined && ownMembers(valueOf(evaluate(object, scope)), 'opDispatch', scope, 'active').length > 0;
}

function isCallable({ node }: DSymbol): boolean {
  return node.kind !== 'enum' && node.kind !== 'enumMember' && node.kind !== 'variable';
}

/** The scopes that a lookup goes through before it reaches the symbol. */
function scopesPassed(innermost: Scope, found: DSymbol | undefined): Scope[] {
  const scopes = scopesAround(innermost, 0).map(([scope]) => scope);
  const home = (found?.via?.[0] ?? found)?.scope.node;
  const end = scopes.findIndex(({ node }) => node === home);
  return end < 0 ? scopes : scopes.slice(0, end);
}

/** `alias this` counts only for a word that is found nowhere else. */
function opensUnknown(scope: Scope, isFound: boolean): boolean {
  const { node, parent, role } = scope;
  if (node.kind === 'aggregate' && role === 'body') {
    return typesBehind(typeOfMeaning(typeOfScope(scope)), !isFound).some(({ kind }) => kind === 'unknown');
  }
  if (node.kind !== 'guarded' || node.keyword !== 'with' || !node.subject || !parent) return false;
  const subject = node.subject.kind === 'variable' ? node.subject.initializer : node.subject;
  return !subject || isOpaque(evaluate(subject, parent), parent);
}

/** What the scope imports under the name, and if asked what it declares. */
function neighboursIn(inner: Scope, word: string, withDeclarations: boolean): DSymbol[] {
  const scope = enclosing(inner, ({ node }) => node.kind !== 'staticForeach') ?? inner;
  const entries = declarationsOf(scope).names.get(word) ?? [];
  return entries
    .filter(({ owner }) => withDeclarations || owner?.kind === 'import')
    .flatMap(({ node, name, owner }) => importedThrough({ node, name, owner, scope }));
}

/** The locals and parameters of that name which the same function has declared before. */
function shadowedIn(inner: Scope, word: string, at: Node): DSymbol[] {
  const shadowed: DSymbol[] = [];
  for (let scope = inner; scope.parent && !BOUNDARIES.has(scope.node.kind); scope = scope.parent) {
    if (HOLDERS.has(scope.parent.node.kind)) break;
    shadowed.push(...entriesIn(scope.parent, word, at.start, 'any'));
  }
  return shadowed;
}

const HOLDERS = new Set<Node['kind']>(['module', 'aggregate', 'template', 'enum']);
const BOUNDARIES = new Set<Node['kind']>([...HOLDERS, 'function', 'lambda']);
