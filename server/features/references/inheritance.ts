// Which methods override or implement each other.
import type { Work } from '../../files/work';
import { bodyScope, declaredOrMixedIn, enclosing, isClass, scopeOfPath, templateScope } from '../../semantic';
import { typesBehind, type DSymbol, type DType, type Scope } from '../../semantic';
import type { FunctionDeclaration, Node } from '../../syntax/tree/nodes';
import { wordPattern, type Corpus } from './corpus';
import { declaredOf, type Declared } from './declared';
import { wordPaths } from './word-paths';

export interface Inherited {
  /** The members of that name in all bases. */
  readonly members: readonly DSymbol[];
  /** Those that the declaration overrides or implements. */
  readonly overridden: readonly DSymbol[];
  /** It may override a method that is out of sight. */
  readonly hasUnknownBase: boolean;
}

/** What the bases have under the name of a declaration in that scope. */
export function inheritedBy(node: Node, word: string, scope: Scope): Inherited {
  const host = enclosing(scope, (each) => each.node.kind !== 'staticForeach' && !isMixedIn(each));
  const bases = host ? basesAround(host) : [];
  const members = bases.flatMap((base) => membersNamed(base, word));
  if (!isVirtual(node)) return { members, overridden: [], hasUnknownBase: false };
  const isOverride = node.modifiers.storage.includes('override');
  const virtuals = bases
    .filter((base) => isOverride || isInterface(base))
    .flatMap((base) => membersNamed(base, word))
    .filter((member) => isVirtual(member.node));
  const alike = virtuals.filter((member) => takesAsMany(member.node, node));
  const overridden = alike.length > 0 || !isOverride ? alike : virtuals;
  const isOutOfSight = bases.some(({ kind }) => kind === 'unknown') || isOverride;
  return { members, overridden, hasUnknownBase: overridden.length === 0 && isOutOfSight };
}

/**
 * A class may implement a method of an interface's base by one that it inherits, and need not hold the word for that.
 * Gives the methods that meet so below the named interfaces.
 */
export function* meetingsBelow(corpus: Corpus, interfaces: Iterable<string>, word: string): Work<Declared[][]> {
  const meetings: Declared[][] = [];
  const names = new Set(interfaces);
  for (const name of names) {
    for (const source of yield* corpus.holding(wordPattern(name), ['project'])) {
      const resolver = corpus.resolverFor(source.path);
      for (const path of wordPaths(resolver, source, name)) {
        const at = path.findLastIndex(({ kind }) => kind === 'aggregate');
        const node = path.at(at);
        if (node?.kind !== 'aggregate' || !node.bases.some((base) => base === path[at + 1])) continue;
        if (node.keyword === 'interface' && node.name) names.add(node.name.text);
        const outside = scopeOfPath(resolver, source, path.slice(0, at + 1));
        meetings.push(...meetingsIn(bodyScope(templateScope(outside, node), node), word));
      }
      yield;
    }
  }
  return meetings;
}

function meetingsIn(members: Scope, word: string): Declared[][] {
  const methodsOf = (bases: readonly DType[]): DSymbol[] =>
    bases.flatMap((base) => membersNamed(base, word)).filter(({ node }) => isVirtual(node));
  const bases = basesAround(members);
  const inherited = methodsOf(bases.filter((base) => !isInterface(base)));
  return methodsOf(bases.filter(isInterface)).map((required) =>
    [required, ...inherited.filter(({ node }) => takesAsMany(node, required.node))].map(declaredOf),
  );
}

function basesAround(scope: Scope): DType[] {
  const { node, role } = scope;
  if (node.kind !== 'aggregate' || role !== 'body') return [];
  const type: DType = { kind: 'aggregate', node, scope };
  return isClass(type) ? typesBehind(type, false).slice(1) : [];
}

function membersNamed(type: DType, word: string): DSymbol[] {
  return type.kind === 'aggregate' ? declaredOrMixedIn(type.scope, word, Infinity, 'any') : [];
}

function isMixedIn(scope: Scope): boolean {
  return scope.site !== undefined || (scope.node.kind === 'template' && scope.parent?.site !== undefined);
}

function isInterface(type: DType): boolean {
  return type.kind === 'aggregate' && type.node.keyword === 'interface';
}

function isVirtual(node: Node): node is FunctionDeclaration {
  if (node.kind !== 'function' || node.templateParameters) return false;
  return node.modifiers.visibility !== 'private' && !node.modifiers.storage.includes('static');
}

function takesAsMany(one: Node, other: Node): boolean {
  return one.kind === 'function' && other.kind === 'function' && one.parameters.length === other.parameters.length;
}
