import type { VersionSet } from '../../conditions/version-set';
import type { SourceFile } from '../../files/source-file';
import { declarationsOf } from '../../syntax/declarations/declarations';
import type { Node, Template, Templated } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { fileOf, isExpansionTree, type ExpansionTree } from '../mixins/expansion';
import type { Bindings, Meaning, Scope, Subject } from '../model';
import type { Resolver } from '../resolver';
import { isFullyKnown, keyOf } from '../types/types';
import { versionsEntering } from './conditions';

/** The scope in which a name written at the offset is looked up. It starts a new question to the resolver. */
export function scopeAt(resolver: Resolver, source: SourceFile, offset: number): Scope {
  const path = pathAt(resolver.treeOf(source), offset);
  const scope = scopeOfPath(resolver, source, path);
  const last = path[path.length - 1];
  const isInside = offset > ('headerEnd' in last ? last.headerEnd : last.start) && offset < last.end;
  if (last.kind === 'block' && offset === last.end && source.text[offset - 1] !== '}') return bodyScope(scope, last);
  return isInside && HOLDERS.has(last.kind) ? bodyScope(templateScope(scope, last), last) : scope;
}

/** The scope of the last node of a path from the module. It starts a new question to the resolver. */
export function scopeOfPath(
  resolver: Resolver,
  source: SourceFile,
  path: readonly Node[],
  versions?: VersionSet,
): Scope {
  resolver.begin();
  let scope = resolver.moduleScope(source, versions);
  for (let index = 1; index < path.length; index++) scope = scopeEntering(scope, path, index);
  return scope;
}

/** The scope of a node of a path from the module, given that of the node before it. */
export function scopeEntering(outer: Scope, path: readonly Node[], index: number): Scope {
  const [node, child] = [path[index - 1], path[index]];
  const versions = versionsEntering(outer, node, child);
  if (versions === outer.versions) return scopeOfChild(outer, node, child);
  return scopeAlong(outer.resolver.moduleScope(fileOf(outer.source), versions), path.slice(0, index + 1));
}

/** The scope of another module, read under the same version set. */
export function moduleScopeFor(source: SourceFile, { resolver, versions }: Scope): Scope {
  return resolver.moduleScope(source, versions);
}

/** The scope of the module. For a mixed-in template, that is the module of its host. */
export function outermost(innermost: Scope): Scope {
  return enclosing(innermost, ({ parent }) => !parent) ?? innermost;
}

/** The scope of the last node of a path, given that of the first. */
export function scopeAlong(first: Scope, path: readonly Node[]): Scope {
  let scope = first;
  for (let index = 1; index < path.length; index++) scope = scopeOfChild(scope, path[index - 1], path[index]);
  return scope;
}

export function bodyScope(parent: Scope, node: Node): Scope {
  return childScope(parent, node, 'body', node);
}

/** The scope of the template parameters, with none of them known; `parent` itself if the node is no template. */
export function templateScope(parent: Scope, node: Node): Scope {
  if (!isTemplated(node)) return parent;
  // The node itself is the key of the scope inside.
  const key = (node as Templated).templateParameters?.at(0) ?? `${node.start} ${node.kind}`;
  return childScope(parent, node, 'template', key);
}

/** The scope of parameters that stand for the bindings. Equal bindings give the same scope. */
export function instanceScope(
  parent: Scope,
  node: Node,
  role: Scope['role'],
  bindings: Bindings,
  iteration = 0,
): Scope {
  // A type must be one and the same wherever its arguments are written.
  const isType = node.kind === 'aggregate' || (node.kind === 'template' && !node.isMixin && declaresType(node));
  const keys: string[] = [];
  let weight = 0;
  bindings.forEach((given, parameter) => {
    const meaning = isType ? withoutPlaces(given) : given;
    if (meaning !== given) bindings.set(parameter, meaning);
    weight += weightOf(meaning);
    keys.push(`${parameter.start}=${keyOf(meaning)}${placesOf(meaning)}`);
  });
  parent.resolver.spend(weight);
  const key = keys.length === 1 ? keys[0] : keys.sort().join();
  return childScope(parent, node, role, `${node.start}!${iteration} ${key}`, bindings);
}

/** The scope of the text of a string mixin that stands in `parent`. */
export function expansionScope(parent: Scope, node: ExpansionTree): Scope {
  let scope = parent.children?.get(node);
  if (!scope) {
    const { expansion: source } = node;
    const parts = { source, node, parent, bindings: undefined, site: source.mixin.start };
    (parent.children ??= new Map()).set(
      node,
      (scope = parent.resolver.newScope({ ...parent, ...parts, role: 'body' })),
    );
  }
  return scope;
}

/** The scope that owns what is declared in this one: itself, unless it is an expansion or a `static foreach`. */
export function ownerOfScope(scope: Scope): Scope {
  return enclosing(scope, ({ node }) => node.kind !== 'staticForeach' && !isExpansionTree(node)) ?? scope;
}

export function isTemplated(node: Node): boolean {
  return (node as Partial<Templated>).templateParameters !== undefined && node.kind !== 'is';
}

/** The innermost scope, this one included, that passes the test. */
export function enclosing(innermost: Scope | undefined, test: (scope: Scope) => boolean): Scope | undefined {
  let scope = innermost;
  while (scope && !test(scope)) scope = scope.parent;
  return scope;
}

/** Whether its names are visible only behind their declaration. */
export function isSequential({ node }: Scope): boolean {
  if (isExpansionTree(node)) return node.form === 'statements';
  return node.kind === 'block' || node.kind === 'case' || node.kind === 'loop' || node.kind === 'ifBranch';
}

function declaresType(node: Template & { [DECLARES_TYPE]?: boolean }): boolean {
  return (node[DECLARES_TYPE] ??= [...declarationsOf({ node, role: 'body' }).names.values()].some((entries) =>
    entries.some((entry) => entry.node.kind === 'aggregate' || entry.node.kind === 'enum'),
  ));
}

/** Tells equal constants apart by where they are written or declared. */
function placesOf(meaning: Meaning): string {
  if (meaning.kind === 'sequence') return meaning.items.map(placesOf).join('');
  if (meaning.kind !== 'value' || meaning.constant === undefined) return '';
  const origins =
    meaning.origins
      ?.slice(0, MAX_KEY_ORIGINS)
      .map(({ source, offset }) => `@${source.path}:${offset}`)
      .join('') ?? '';
  return meaning.symbol ? `${origins}@${meaning.symbol.scope.id}:${meaning.symbol.name.start}` : origins;
}

/** The steps that the key of a long string costs. */
function weightOf(meaning: Meaning): number {
  return meaning.kind === 'value' && typeof meaning.constant === 'string' ? meaning.constant.length >> 9 : 0;
}

function withoutPlaces(meaning: Meaning): Meaning {
  if (meaning.kind === 'sequence') return { kind: 'sequence', items: meaning.items.map(withoutPlaces) };
  if (meaning.kind !== 'value' || meaning.constant === undefined) return meaning;
  const { type, constant, form } = meaning;
  return { kind: 'value', type, constant, form };
}

export function isInStandardLibrary({ resolver, source }: Scope): boolean {
  return resolver.ownerOf(source.path) === 'stdlib';
}

function childScope(parent: Scope, node: Node, role: Scope['role'], key: Subject | string, bindings?: Bindings): Scope {
  let scope = parent.children?.get(key);
  if (!scope) {
    const isInstance = parent.isInstance || bindings !== undefined;
    const isExact = parent.isExact && (bindings ? [...bindings.values()].every(isFullyKnown) : role === 'body');
    const { source, versions } = parent;
    scope = parent.resolver.newScope({ source, versions, node, role, parent, bindings, isInstance, isExact });
    (parent.children ??= new Map()).set(key, scope);
  }
  return scope;
}

function scopeOfChild(scope: Scope, node: Node, child: Node): Scope {
  if (isExpansionTree(child)) return expansionScope(scope, child);
  // An attribute behind the parameters sees those of the template.
  const isLeading = child.kind === 'attribute' && (node.kind !== 'function' || child.start < node.name.start);
  if (isLeading || (child.kind === 'name' && node.kind !== 'lambda')) return scope;
  const head = templateScope(scope, node);
  switch (node.kind) {
    case 'function':
      return child.kind === 'contract' || child === node.body || child === node.constraint
        ? bodyScope(head, node)
        : head;
    case 'lambda':
      return child.kind === 'contract' || child === node.body ? bodyScope(head, node) : head;
    case 'aggregate':
    case 'template':
    case 'enum': {
      const isFlattened = !node.name && !(node.kind === 'aggregate' && node.keyword === 'class');
      return child.start >= node.headerEnd && !isFlattened ? bodyScope(head, node) : head;
    }
    case 'foreach':
    case 'staticForeach':
      return child === node.iterated || child.kind === 'parameter' ? scope : bodyScope(scope, node);
    case 'guarded':
    case 'catch':
    case 'contract':
      return child.kind === 'parameter' || (node.kind === 'guarded' && child === node.subject)
        ? scope
        : bodyScope(scope, node);
    case 'is':
      return child === node.type ? scope : bodyScope(scope, node);
    case 'block':
    case 'case':
    case 'loop':
    case 'ifBranch':
      return bodyScope(scope, node);
    default:
      return head;
  }
}

const MAX_KEY_ORIGINS = 200;
const DECLARES_TYPE = Symbol('declares a type');
const HOLDERS = new Set<Node['kind']>(['block', 'case', 'aggregate', 'template', 'enum']);
