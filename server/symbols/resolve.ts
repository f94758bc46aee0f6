// From a name in the source to the declarations that it refers to.
import type { SourceFile } from '../files/source-file';
import type * as tree from '../syntax/tree/nodes';
import { pathAt, walk } from '../syntax/tree/traversal';
import type { Span } from '../text/span';
import { argumentsOf, calleeOf, overloadsOf } from './calls';
import { evaluate, evaluateArguments, typeOf, typeOfMeaning } from './evaluate';
import { importedThrough, moduleSymbol } from './exports';
import { meaningOfSymbol } from './meanings';
import { ownMembers } from './members';
import { UNKNOWN, type DeclaringNode, type DSymbol, type DType, type Meaning, type Scope } from './model';
import { namedBy, type Named } from './names';
import { contenders, rankCall, type Argument, type Match } from './overloads';
import type { Resolver } from './resolver';
import { returnedBy } from './returns';
import { bodyScope, scopeOfPath, templateScope } from './scopes';
import { rankTemplates } from './templates';
import { isArray, meaningOfType } from './types';

export interface Resolution {
  /** The word that was resolved. */
  readonly span: Span;
  /**
   * Best first; empty if there is no answer. Selective imports are followed, and `via` tells which. An alias is a
   * symbol of its own, unless it only adds overloads to a set.
   */
  readonly symbols: readonly DSymbol[];
  /** The first symbol is the one that the compiler takes. */
  readonly isSure: boolean;
  /** The word is the name in the declaration of the first symbol. */
  readonly isDeclaration: boolean;
  /** The type that the word has there, or names. For a function that is called, the type of the result. */
  readonly type: () => DType;
}

/** The same for one declaration in every request, until its file is edited. */
export interface SymbolId {
  readonly path: string;
  readonly offset: number;
}

export function idOf({ scope, name }: DSymbol): SymbolId {
  return { path: scope.source.path, offset: name.start };
}

export function isSameId(left: SymbolId, right: SymbolId): boolean {
  return left.offset === right.offset && left.path === right.path;
}

/** Undefined if no name stands at the offset. */
export function resolveAt(resolver: Resolver, source: SourceFile, offset: number): Resolution | undefined {
  return resolvePath(resolver, source, pathAt(resolver.treeOf(source), offset));
}

/** `path` runs from `resolver.treeOf(source)` to a `name`, an `identifier`, `this` or `super`. */
export function resolvePath(
  resolver: Resolver,
  source: SourceFile,
  path: readonly tree.Node[],
): Resolution | undefined {
  const word = path[path.length - 1];
  const isSelf = word.kind === 'keyword' && (word.keyword === 'this' || word.keyword === 'super');
  if (!isSelf && word.kind !== 'name' && word.kind !== 'identifier') return undefined;
  const scope = scopeOfPath(resolver, source, path);
  const declared = word.kind === 'name' ? declaredBy(word, path, scope) : undefined;
  const { symbols, isSure } = declared ? { symbols: [declared], isSure: true } : resolveUse(path, scope);
  const span = { start: word.start, end: word.end };
  return {
    span,
    symbols,
    isSure: isSure && symbols.length > 0 && !resolver.isCutShort,
    isDeclaration: declared !== undefined,
    type: () => typeOfWord(path, scope, symbols.at(0)),
  };
}

type Choice = Pick<Resolution, 'symbols' | 'isSure'>;

function typeOfWord(path: readonly tree.Node[], scope: Scope, symbol: DSymbol | undefined): DType {
  let use: tree.Expression | undefined;
  for (const node of path.slice(-4).reverse()) {
    const isWord = node === path.at(-1) && (node.kind === 'identifier' || node.kind === 'keyword');
    const isMember = node.kind === 'member' && node.name === path.at(-1);
    const isApplied =
      (node.kind === 'instance' && node.template === use) || (node.kind === 'call' && node.callee === use);
    if (isWord || isMember || isApplied) use = node;
  }
  if (use) return typeOf(use, scope);
  if (symbol?.node.kind === 'function')
    return typeOfMeaning(returnedBy(symbol.node, templateScope(symbol.scope, symbol.node)));
  return symbol ? typeOfMeaning(meaningOfSymbol(symbol)) : UNKNOWN;
}

function declaredBy(name: tree.Name, path: readonly tree.Node[], scope: Scope): DSymbol | undefined {
  const node = path[path.length - 2];
  const holder = path[path.length - 3];
  if (node.kind === 'importBinding' || node.kind === 'importedModule') {
    const owner = path.findLast((each) => each.kind === 'import');
    return node.alias === name ? { node, name, scope, owner } : undefined;
  }
  if (!isDeclaring(node) || node.name !== name) return undefined;
  if (node.kind === 'enumMember') return { node, name, scope, owner: holder.kind === 'enum' ? holder : undefined };
  if (holder.kind === 'is') return { node, name, scope: scope.parent ?? scope, owner: holder };
  const isInside = node.kind === 'parameter' && holder.kind !== 'functionType';
  return { node, name, scope: isInside ? bodyScope(scope, holder) : scope };
}

function isDeclaring(node: tree.Node): node is Exclude<DeclaringNode, tree.Module> {
  return DECLARING.has(node.kind);
}

function resolveUse(path: readonly tree.Node[], scope: Scope): Choice {
  const last = path.length - 1;
  const [word, parent] = [path[last], path[last - 1]];
  if (word.kind === 'identifier') return choose(word, path, last, scope);
  if (word.kind === 'keyword') return resolveSelf(word, parent, scope);
  if (word.kind !== 'name') return sure([]);
  switch (parent.kind) {
    case 'member':
      return choose(parent, path, last - 1, scope);
    case 'jump':
      return sure(labelsNamed(word.text, path, scope));
    case 'namedArgument':
      return namedArgument(word.text, path.slice(0, -2), scope);
    case 'importBinding': {
      const owner = path.findLast((each) => each.kind === 'import');
      const symbols = importedThrough({ node: parent, name: parent.alias ?? word, scope, owner });
      const found = symbols.filter(({ node }) => node !== parent);
      return { symbols: found, isSure: found.length === 1 };
    }
    case 'moduleName': {
      const isOwn = path[last - 2].kind === 'moduleDeclaration';
      const source = isOwn ? scope.source : scope.resolver.importedModule(parent.text, scope.source);
      return sure(source ? [moduleSymbol(scope.resolver, source)] : []);
    }
    default:
      return sure([]);
  }
}

/** Among the symbols of a name, by the template arguments and the call around it. */
function choose(
  node: tree.Identifier | tree.MemberAccess,
  path: readonly tree.Node[],
  at: number,
  scope: Scope,
): Choice {
  const parent = path[at - 1];
  const instance = parent.kind === 'instance' && parent.template === node ? parent : undefined;
  const named = namedBy(node, scope, instance !== undefined);
  const { symbols, isGuess } = named;
  if (symbols.length < 2) return { symbols, isSure: !isGuess };
  const chosen = chooseOverload(named, instance ?? node, path[instance ? at - 2 : at - 1], scope);
  return { symbols: chosen.symbols.map(shown), isSure: chosen.isSure && !isGuess };
}

function chooseOverload(named: Named, use: tree.Expression, parent: tree.Node, scope: Scope): Choice {
  const plain = use.kind === 'identifier' ? calleeOf(use, scope) : named.meaning();
  if (plain.kind !== 'overloads') return { symbols: named.symbols, isSure: false };
  const templateArguments = use.kind === 'instance' ? evaluateArguments(use.arguments, scope) : undefined;
  const callee = { ...plain, templateArguments };
  const isCalled = parent.kind === 'call' && parent.callee === use;
  const isFunction = plain.symbols.some(({ node }) => node.kind === 'function');
  if (!isCalled && !plain.receiver && templateArguments && !isFunction) {
    const ranked = rankTemplates(plain.symbols, templateArguments);
    const viable = ranked.filter(({ truth }) => truth !== 'no');
    const chosen = viable.at(0)?.truth === 'yes' ? viable.slice(0, 1) : viable;
    return chosen.length > 0
      ? { symbols: chosen.map(({ symbol }) => symbol), isSure: chosen.length === 1 }
      : { symbols: named.symbols, isSure: false };
  }
  const isAssigned = parent.kind === 'binary' && parent.operator === '=' && parent.left === use;
  const isOnlyNamed =
    !plain.receiver &&
    (parent.kind === 'alias' ||
      parent.kind === 'instance' ||
      parent.kind === 'traits' ||
      (parent.kind === 'unary' && parent.operator === '&'));
  const attempts: (readonly Argument[])[] = isCalled
    ? [argumentsOf(parent.arguments, scope), []]
    : isAssigned
      ? [argumentsOf([parent.right], scope), []]
      : isOnlyNamed
        ? []
        : [[]];
  const rankings = attempts.values();
  let first: Match[] | undefined;
  for (const values of rankings) {
    const ranked = rankCall(callee, values);
    first ??= ranked;
    const symbols = symbolsOf(contenders(ranked));
    if (symbols.length > 0 && (ranked === first || isAssigned || returnsCallable(ranked[0])))
      return { symbols, isSure: symbols.length === 1 };
  }
  const ranked =
    templateArguments && !isCalled
      ? rankTemplates(plain.symbols, templateArguments).filter(({ truth }) => truth !== 'no')
      : [];
  const symbols = ranked.length > 0 ? ranked.map(({ symbol }) => symbol) : symbolsOf(first ?? []);
  return { symbols: symbols.length > 0 ? symbols : named.symbols, isSure: ranked.length === 1 };
}

function returnsCallable(match: Match): boolean {
  const result = match.result();
  return result.kind === 'value' && result.type.kind === 'function';
}

function symbolsOf(matches: readonly Match[]): DSymbol[] {
  const symbols = matches.flatMap(({ symbol }) => symbol ?? []);
  return symbols.filter((symbol, index) => symbols.findIndex(({ node }) => node === symbol.node) === index);
}

/** An alias that renames stays the answer: the reader looks for the word that is written. */
function shown(symbol: DSymbol): DSymbol {
  const { via = [] } = symbol;
  const at = via.findIndex(
    (step, index) => step.node.kind === 'alias' && (via.at(index + 1) ?? symbol).name.text !== step.name.text,
  );
  return at < 0 ? symbol : { ...via[at], via: via.slice(0, at) };
}

function resolveSelf(word: tree.KeywordExpression, parent: tree.Node, scope: Scope): Choice {
  if (parent.kind === 'call' && parent.callee === word) {
    const ranked = overloadsOf(parent, scope);
    const best = contenders(ranked);
    if (ranked.length > 0) return { symbols: symbolsOf(best.length > 0 ? best : ranked), isSure: best.length === 1 };
  }
  return sure(symbolOfType(typeOf(word, scope)));
}

/** The declaration of an aggregate or an enum; none for other types. */
export function symbolOfType(type: DType): DSymbol[] {
  if ((type.kind !== 'aggregate' && type.kind !== 'enum') || !type.node.name || !type.scope.parent) return [];
  const outer = type.scope.parent;
  return [{ node: type.node, name: type.node.name, scope: outer.node === type.node ? (outer.parent ?? outer) : outer }];
}

function labelsNamed(name: string, path: readonly tree.Node[], scope: Scope): DSymbol[] {
  const body = path.findLast(({ kind }) => kind === 'function' || kind === 'lambda' || kind === 'specialBlock');
  const labels: DSymbol[] = [];
  if (!body) return labels;
  walk(body, (node) => {
    if (node.kind === 'label' && node.name.text === name) labels.push({ node, name: node.name, scope });
    return node === body || (node.kind !== 'function' && node.kind !== 'lambda');
  });
  return labels;
}

/** `path` ends in the call or the struct initializer. */
function namedArgument(name: string, path: readonly tree.Node[], scope: Scope): Choice {
  const holder = path[path.length - 1];
  let built: Meaning = meaningOfType(initializedType(path, scope));
  if (holder.kind === 'call' || holder.kind === 'new') {
    const ranked = overloadsOf(holder, scope);
    for (const { callable } of ranked) {
      const node = callable?.node.parameters.find((parameter) => parameter.name?.text === name);
      if (!callable || !node?.name) continue;
      return {
        symbols: [{ node, name: node.name, scope: bodyScope(callable.scope, callable.node) }],
        isSure: contenders(ranked).length === 1,
      };
    }
    built = evaluate(holder.kind === 'new' ? holder.type : holder.callee, scope);
  }
  return sure(built.kind === 'type' ? ownMembers(built, name, scope, 'active') : []);
}

/** The type that the struct or array initializer at the end of the path builds. */
function initializedType(path: readonly tree.Node[], scope: Scope): DType {
  const at = path.findLastIndex(({ kind }) => kind === 'variable');
  const variable = path.at(at);
  let type = variable?.kind === 'variable' && variable.type ? typeOf(variable.type, scope) : UNKNOWN;
  for (const node of path.slice(at + 1, -1)) {
    if (node.kind === 'array') type = isArray(type) || type.kind === 'map' ? type.element : UNKNOWN;
    if (node.kind !== 'namedArgument') continue;
    const field = ownMembers(meaningOfType(type), node.name.text, scope, 'active').at(0);
    const meaning = field && meaningOfSymbol(field);
    type = meaning?.kind === 'value' ? meaning.type : UNKNOWN;
  }
  return type;
}

function sure(symbols: readonly DSymbol[]): Choice {
  return { symbols, isSure: symbols.length === 1 };
}

// prettier-ignore
const DECLARING = new Set<tree.Node['kind']>([
  'variable', 'function', 'parameter', 'templateParameter', 'aggregate', 'enum', 'enumMember', 'template',
  'templateMixin', 'alias', 'label',
]);
