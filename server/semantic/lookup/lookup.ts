// Finding a word in a scope, in the order that the language gives.
import { declarationsOf, type Entry } from '../../syntax/declarations/declarations';
import type { Node } from '../../syntax/tree/nodes';
import { evaluate } from '../expressions/evaluate';
import type { DSymbol, Reach, Scope } from '../model';
import { truthOfCondition, versionsAllow } from '../scopes/guards';
import { mixinScopes } from '../scopes/mixins';
import { bodyScope, enclosing, isSequential } from '../scopes/scopes';
import { exportsNamed, importedThrough } from './exports';
import { aliasThisOf, ownMembers, scopesOfMembers } from './members';

/** What a word at that offset names: one symbol, or the overloads of one. Code that is compiled comes first. */
export function lookUp(name: string, scope: Scope, offset: number): DSymbol[] {
  const active = search(name, scope, offset, 'active', (each, at) => visibleIn(each, name, at, 'active'));
  if (active.length > 0) return active;
  const aggregate = enclosing(scope, ({ node, role }) => node.kind === 'aggregate' && role === 'body');
  const forwarded = aggregate && ownMembers(aliasThisOf(aggregate), name, scope, 'active');
  return forwarded?.length
    ? forwarded
    : search(name, scope, offset, 'any', (each, at) => visibleIn(each, name, at, 'any'));
}

/** What `a.name` can call when `a` has no such member: only what a module declares or a scope imports. */
export function lookUpFree(name: string, scope: Scope, offset: number, reach: Reach): DSymbol[] {
  return search(name, scope, offset, reach, (each, at) => {
    if (!each.parent) return declaredOrMixedIn(each, name, at, reach);
    const mayImport = declarationsOf(each)
      .names.get(name)
      ?.some(({ node }) => node.kind === 'importBinding');
    return mayImport ? declaredIn(each, name, at, reach) : [];
  }).filter(({ node }) => node.kind !== 'importedModule');
}

/** The scope's own declarations of a name; failing those, the ones of the templates mixed into it. */
export function declaredOrMixedIn(scope: Scope, name: string, offset: number, reach: Reach): DSymbol[] {
  const own = declaredIn(scope, name, offset, reach);
  if (own.length > 0) return own;
  return mixinScopes(scope, offset).flatMap((mixin) =>
    scope.resolver.bounded([], () => declaredOrMixedIn(mixin, name, Infinity, reach)),
  );
}

/** Selective imports are followed to what they import. */
export function declaredIn(scope: Scope, name: string, offset: number, reach: Reach): DSymbol[] {
  const symbols = entriesIn(scope, name, offset, reach);
  return symbols.some(({ node }) => node.kind === 'importBinding')
    ? distinct(symbols.flatMap(importedThrough))
    : symbols;
}

/** The declarations of a name as they are written. */
export function entriesIn(scope: Scope, name: string, offset: number, reach: Reach): DSymbol[] {
  const entries = declarationsOf(scope).names.get(name);
  if (!entries) return [];
  scope.resolver.totalSteps += entries.length - 1;
  const found: DSymbol[] = [];
  for (const entry of entries) {
    if (offset < visibleFrom(entry, scope)) continue;
    const truth = truthOfCondition(entry.condition, scope);
    if (truth === 'no' && reach === 'active') continue;
    const { node, owner, loops } = entry;
    found.push({ node, name: entry.name, owner, scope: loops.reduce(bodyScope, scope), isDoubtful: truth !== 'yes' });
  }
  if (found.length < 2) return found;
  const last = found[found.length - 1];
  if (last.owner?.kind === 'is') return [found.findLast((symbol) => symbol.name.start <= offset) ?? last];
  const declared = found.filter(({ node }) => node.kind !== 'importedModule');
  return declared.length > 0 ? declared : [last];
}

/** Each declaration once, by the first way that leads to it. */
export function distinct(symbols: readonly DSymbol[]): DSymbol[] {
  const seen = new Set<Node>();
  return symbols.filter(({ node }) => !seen.has(node) && seen.add(node));
}

/** The scopes from this one outwards, each with the offset that the use has in it. */
export function scopesAround(innermost: Scope, offset: number): [Scope, number][] {
  const scopes: [Scope, number][] = [];
  let at = offset;
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) {
    scopes.push([scope, at]);
    at = scope.site ?? at;
  }
  return scopes;
}

/** The modules that a scope, or a template mixed into it, imports whole. */
export function importsOf(scope: Scope, offset: number, reach: Reach): string[] {
  const names: string[] = [];
  for (const each of [scope, ...mixinScopes(scope, offset)]) {
    for (const { node, condition } of declarationsOf(each).imports) {
      if (isSequential(each) && offset < node.start) continue;
      if (reach === 'any' || versionsAllow(condition, scope.resolver, each.source)) names.push(node.name.text);
    }
  }
  return scope.parent ? names : [...names, 'object'];
}

/** The scopes whose declarations count as this one's: the subject of a `with`, the bases of a class. */
export function scopesOpenedBy(scope: Scope): readonly Scope[] {
  const { node, role, parent } = scope;
  if (node.kind === 'aggregate' && role === 'body') {
    return scopesOfMembers({ kind: 'type', type: { kind: 'aggregate', node, scope } }, false);
  }
  if (node.kind !== 'guarded' || node.keyword !== 'with' || !node.subject || !parent) return [scope];
  const subject = node.subject.kind === 'variable' ? (node.subject.initializer ?? node.subject.type) : node.subject;
  const meaning = subject && evaluate(subject, parent);
  const source = meaning?.kind === 'module' && scope.resolver.importedModule(meaning.name, scope.source);
  return [scope, ...(source ? [scope.resolver.moduleScope(source)] : meaning ? scopesOfMembers(meaning, true) : [])];
}

/** Declarations of all scopes hide the imports of any. */
function search(
  name: string,
  innermost: Scope,
  offset: number,
  reach: Reach,
  declared: (scope: Scope, offset: number) => DSymbol[],
): DSymbol[] {
  const scopes = scopesAround(innermost, offset);
  for (const [scope, at] of scopes) {
    const found = declared(scope, at);
    if (found.length > 0) return found;
  }
  for (const [scope, at] of scopes) {
    const modules = importsOf(scope, at, reach);
    const found = modules.length > 0 ? exportsNamed(modules, name, scope, reach) : [];
    if (found.length > 0) return found;
  }
  return [];
}

function visibleIn(scope: Scope, name: string, offset: number, reach: Reach): DSymbol[] {
  const own = declaredOrMixedIn(scope, name, offset, reach);
  if (own.length > 0 || (scope.node.kind !== 'aggregate' && scope.node.kind !== 'guarded')) return own;
  for (const opened of scopesOpenedBy(scope).slice(1)) {
    const found = declaredOrMixedIn(opened, name, Infinity, reach).filter(
      (symbol) => symbol.node.kind !== 'importedModule' && (!symbol.via || opened.source === scope.source),
    );
    if (found.length > 0) return found;
  }
  return [];
}

function visibleFrom({ node, name, owner }: Entry, scope: Scope): number {
  if (owner?.kind === 'is') return owner.type.end;
  if (!isSequential(scope)) return -1;
  const isOwnSource = node.kind === 'alias' || (node.kind === 'variable' && !node.type);
  return isOwnSource && !node.templateParameters ? node.end : name.start;
}
