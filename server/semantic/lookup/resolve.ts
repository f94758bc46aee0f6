// From a name in the source to the declarations that it refers to.
import type { SourceFile } from '../../files/source-file';
import { isDeclaring } from '../../syntax/declarations/declaring-nodes';
import type * as tree from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import { absent, found, likeliest, unknown, withSymbols, type Answer } from '../answer';
import { typeOf, typeOfMeaning } from '../expressions/evaluate';
import { meaningOfSymbol } from '../expressions/meanings';
import { returnedBy } from '../expressions/returns';
import { fileOf, isExpansionTree } from '../mixins/expansion';
import { UNKNOWN, type DSymbol, type DType, type Scope, type SymbolId } from '../model';
import { overloadsOf } from '../overloads/calls';
import { choiceAmong, choose } from '../overloads/choice';
import { resolveArgumentName } from '../overloads/named-arguments';
import type { Resolver } from '../resolver';
import { bodyScope, enclosing, scopeOfPath, templateScope } from '../scopes/scopes';
import { blindSpotOfModules } from './blind-spots';
import { exportsNamed, moduleSymbol } from './exports';
import type { Branches } from './lookup';
import { namedBy } from './names';

export interface Resolution {
  /** The word that was resolved. */
  readonly span: Span;
  /** The word is the name in the declaration of its symbol. */
  readonly isDeclaration: boolean;
  /** What lookup gives, with all overloads. Selective imports are followed, and `via` tells which. */
  readonly answer: Answer;
  /** The same, narrowed by the arguments around. An alias is a symbol of its own, unless it only adds overloads. */
  readonly chosen: () => Answer;
  /** The type that the word has there, or names. For a function that is called, the type of the result. */
  readonly type: () => DType;
}

export function isSameId(left: SymbolId, right: SymbolId): boolean {
  return left.offset === right.offset && left.path === right.path;
}

/** `path` runs from `resolver.treeOf(source)`. Undefined unless it ends in a name, an identifier, `this` or `super`. */
export function resolvePath(
  resolver: Resolver,
  source: SourceFile,
  path: readonly tree.Node[],
): Resolution | undefined {
  return resolveIn(path, scopeOfPath(resolver, source, path));
}

/** Reads the word at the end of the path in that scope. Undefined too for a word such as the `X` of `version (X)`. */
export function resolveIn(path: readonly tree.Node[], scope: Scope): Resolution | undefined {
  const near = path.slice(-4);
  const word = near[near.length - 1];
  const declared = word.kind === 'name' ? declaredBy(word, path, scope) : undefined;
  const use = declared ? settled(found([declared])) : resolveUse(path, scope);
  if (!use) return undefined;
  const withinLimits = (answer: Answer): Answer =>
    scope.resolver.isCutShort ? unknown('budget', likeliest(answer)) : answer;
  return {
    span: { start: word.start, end: word.end },
    isDeclaration: declared !== undefined,
    answer: withinLimits(use.answer),
    chosen: () => withinLimits(use.chosen()),
    type: () => typeOfWord(near, scope, likeliest(use.answer).at(0)),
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
  for (const node of path.toReversed()) {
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
  if (!isDeclaring(node) || node.kind === 'module' || node.name !== name) return undefined;
  if (node.kind === 'enumMember') return { node, name, scope, owner: holder.kind === 'enum' ? holder : undefined };
  if (holder.kind === 'is') return { node, name, scope: scope.parent ?? scope, owner: holder };
  const isInside = node.kind === 'parameter' && holder.kind !== 'functionType';
  return { node, name, scope: isInside ? bodyScope(scope, holder) : scope };
}

type Use = Pick<Resolution, 'answer' | 'chosen'>;

function settled(answer: Answer): Use {
  return { answer, chosen: () => answer };
}

function resolveUse(path: readonly tree.Node[], scope: Scope): Use | undefined {
  const last = path.length - 1;
  const [word, parent] = [path[last], path[last - 1]];
  if (word.kind === 'identifier') return resolveName(word, path.slice(-3, -1), scope);
  if (word.kind === 'keyword' && (word.keyword === 'this' || word.keyword === 'super'))
    return settled(resolveSelf(word, parent, scope));
  if (word.kind !== 'name' || word.text === '') return undefined;
  switch (parent.kind) {
    case 'member':
      return resolveName(parent, path.slice(-4, -2), scope);
    case 'jump': {
      const labels = labelsNamed(word.text, path, scope);
      // A mixin anywhere in the function may hold the label.
      return settled(labels.length > 0 ? found(labels) : unknown('unexpanded mixin'));
    }
    case 'namedArgument':
      return settled(resolveArgumentName(word.text, path.slice(0, -2), scope));
    case 'importBinding':
      return settled(resolveBinding(parent, path, scope));
    case 'moduleName': {
      const isOwn = path[last - 2].kind === 'moduleDeclaration';
      const source = isOwn ? fileOf(scope.source) : scope.resolver.importedModule(parent.text, scope.source);
      return settled(source ? found([moduleSymbol(source, scope)]) : unknown('unresolved import'));
    }
    default:
      return undefined;
  }
}

function resolveName(node: tree.Identifier | tree.MemberAccess, around: readonly tree.Node[], scope: Scope): Use {
  const parent = around[around.length - 1];
  const named = namedBy(node, scope, parent.kind === 'instance' && parent.template === node);
  const answer = named.answer();
  return {
    answer: acrossIterations(answer, false),
    chosen: () => acrossIterations(choose(named, node, around, scope), answer.kind === 'found'),
  };
}

/** All iterations of a `static foreach` share a written declaration, so a choice among them alone is no doubt. */
function acrossIterations(answer: Answer, isChoice: boolean): Answer {
  const all = likeliest(answer);
  if (all.length < 2) return answer;
  const seen = new Set<tree.Node>();
  const symbols = all.filter(({ node }) => !seen.has(node) && seen.add(node));
  return isChoice && symbols.length === 1 ? found(symbols) : withSymbols(answer, symbols);
}

function resolveBinding(node: tree.ImportBinding, path: readonly tree.Node[], scope: Scope): Answer {
  const module = path.findLast((each) => each.kind === 'importedModule')?.name.text ?? '';
  const exported = (branches: Branches): DSymbol[] => exportsNamed([{ module }], node.name.text, scope, branches);
  const symbols = exported('active');
  if (symbols.length > 0) return found(symbols);
  const blindSpot = blindSpotOfModules([module], scope);
  return blindSpot ? unknown(blindSpot, exported('any')) : absent(exported('any'));
}

function resolveSelf(word: tree.KeywordExpression, parent: tree.Node, scope: Scope): Answer {
  const constructors = parent.kind === 'call' && parent.callee === word ? overloadsOf(parent, scope) : [];
  if (constructors.length > 0) return choiceAmong(constructors);
  const symbols = symbolOfType(typeOf(word, scope));
  return symbols.length > 0 ? found(symbols) : unknown('unknown type');
}

function labelsNamed(name: string, path: readonly tree.Node[], scope: Scope): DSymbol[] {
  const at = path.findLastIndex((node) => HOLDS_LABELS.includes(node.kind));
  const body = path[at];
  const labels: DSymbol[] = [];
  if (at < 1) return labels;
  walk(body, (node) => {
    if (node.kind === 'label' && node.name.text === name) labels.push({ node, name: node.name, scope });
    return node === body || (node.kind !== 'function' && node.kind !== 'lambda');
  });
  const site = enclosing(scope, ({ node }) => node === body)?.parent;
  return labels.length === 0 && site && isExpansionTree(body) ? labelsNamed(name, path.slice(0, at), site) : labels;
}

/** A module inside a path is the text of a string mixin. */
const HOLDS_LABELS: readonly tree.Node['kind'][] = ['function', 'lambda', 'specialBlock', 'module'];
