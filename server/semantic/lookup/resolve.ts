// From a name in the source to the declarations that it refers to.
import type { SourceFile } from '../../files/source-file';
import type { DeclaringNode } from '../../syntax/declarations/declarations';
import type * as tree from '../../syntax/tree/nodes';
import { pathAt, walk } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import { typeOf, typeOfMeaning } from '../expressions/evaluate';
import { meaningOfSymbol } from '../expressions/meanings';
import { returnedBy } from '../expressions/returns';
import { UNKNOWN, type DSymbol, type DType, type Scope } from '../model';
import { overloadsOf } from '../overloads/calls';
import { choiceAmong, choiceOf, choose, type Choice } from '../overloads/choice';
import { resolveArgumentName } from '../overloads/named-arguments';
import type { Resolver } from '../resolver';
import { bodyScope, scopeOfPath, templateScope } from '../scopes/scopes';
import { importedThrough, moduleSymbol } from './exports';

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

/** The declaration of an aggregate or an enum; none for other types. */
export function symbolOfType(type: DType): DSymbol[] {
  if ((type.kind !== 'aggregate' && type.kind !== 'enum') || !type.node.name || !type.scope.parent) return [];
  const outer = type.scope.parent;
  return [{ node: type.node, name: type.node.name, scope: outer.node === type.node ? (outer.parent ?? outer) : outer }];
}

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
  if (word.kind === 'identifier') return choose(word, path.slice(-3, -1), scope);
  if (word.kind === 'keyword') return resolveSelf(word, parent, scope);
  if (word.kind !== 'name') return choiceOf([]);
  switch (parent.kind) {
    case 'member':
      return choose(parent, path.slice(-4, -2), scope);
    case 'jump':
      return choiceOf(labelsNamed(word.text, path, scope));
    case 'namedArgument':
      return resolveArgumentName(word.text, path.slice(0, -2), scope);
    case 'importBinding': {
      const owner = path.findLast((each) => each.kind === 'import');
      const symbols = importedThrough({ node: parent, name: parent.alias ?? word, scope, owner });
      return choiceOf(symbols.filter(({ node }) => node !== parent));
    }
    case 'moduleName': {
      const isOwn = path[last - 2].kind === 'moduleDeclaration';
      const source = isOwn ? scope.source : scope.resolver.importedModule(parent.text, scope.source);
      return choiceOf(source ? [moduleSymbol(scope.resolver, source)] : []);
    }
    default:
      return choiceOf([]);
  }
}

function resolveSelf(word: tree.KeywordExpression, parent: tree.Node, scope: Scope): Choice {
  const constructors = parent.kind === 'call' && parent.callee === word ? overloadsOf(parent, scope) : [];
  return constructors.length > 0 ? choiceAmong(constructors) : choiceOf(symbolOfType(typeOf(word, scope)));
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

// prettier-ignore
const DECLARING = new Set<tree.Node['kind']>([
  'variable', 'function', 'parameter', 'templateParameter', 'aggregate', 'enum', 'enumMember', 'template',
  'templateMixin', 'alias', 'label',
]);
