// Where a name may be declared out of sight, so that not finding it proves nothing.
import { isDSource } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import { declarationsOf, mayBeMixedIn } from '../../syntax/declarations/declarations';
import { indexOf } from '../../syntax/declarations/module-index';
import { detach } from '../../syntax/scan/statements';
import type { UnknownReason } from '../answer';
import { typeOfMeaning } from '../expressions/evaluate';
import { standsForIterations } from '../expressions/iteration';
import { mentions, worthExpanding } from '../mixins/effort';
import { expand, isBeingExpanded, stringMixinsIn } from '../mixins/expand';
import { fileOf, isExpansionTree, type StringMixin } from '../mixins/expansion';
import type { DType, Meaning, Scope } from '../model';
import { meaningOfMixin } from '../scopes/mixins';
import { placementsOf } from '../scopes/placements';
import { enclosing, isSequential, moduleScopeFor, ownerOfScope } from '../scopes/scopes';
import { visitExporters } from './exports';
import { declaredOrMixedIn, importsOf, scopesAround, subjectOfWith } from './lookup';
import { publicImportsOf, typesBehind } from './members';

/** Why a scope may declare more before the offset than is seen. */
export function blindSpotOfScope(scope: Scope, offset = Infinity): UnknownReason | undefined {
  const inside = (mixin: Scope | undefined): UnknownReason | undefined =>
    mixin ? scope.resolver.bounded('budget', () => blindSpotOfScope(mixin)) : 'unexpanded mixin';
  for (const [mixin, { scope: site }] of stringMixinsIn(scope, offset, 'active', () => true)) {
    const reason = inside(trustedExpansion(mixin, site));
    if (reason) return reason;
  }
  for (const entry of declarationsOf(scope).mixins) {
    if (isSequential(scope) && offset < entry.node.end) continue;
    for (const { scope: site } of placementsOf(entry, scope, offset, 'active')) {
      const mixin = meaningOfMixin(entry.node, site);
      const reason = inside(mixin.kind === 'namespace' ? mixin.scope : undefined);
      if (reason) return reason;
    }
  }
  return undefined;
}

/** The expansion of a mixin, if lookup sees all that it does. */
function trustedExpansion(mixin: StringMixin, site: Scope): Scope | undefined {
  const scope = expand(mixin, site);
  if (!scope || !isExpansionTree(scope.node) || !scope.node.isSound || scope.node.expansion.isPartial) return undefined;
  const { specifications, aliasThis, imports } = declarationsOf(scope);
  const isMissed =
    specifications.length > 0 ||
    (aliasThis.length > 0 && !worthExpanding(site, 'this', { expands: 'project', hasSkipped: false })(mixin)) ||
    (ownerOfScope(site).parent && imports.some(({ node }) => node.modifiers.visibility === 'public'));
  const isFixed = mixin.arguments.every(({ kind }) => kind === 'literal');
  return isMissed || (!isFixed && standsForIterations(site)) ? undefined : scope;
}

/** Whether a mixin that seems to declare the name cannot be expanded. */
function mayHide(scope: Scope, name: string, offset: number): boolean {
  if (declarationsOf(scope).stringMixins.length === 0) return false;
  for (const [mixin, { scope: site }] of stringMixinsIn(scope, offset, 'active', (each) =>
    mentions(each, scope, name),
  )) {
    if (isBeingExpanded(mixin, site)) break;
    if (!expand(mixin, site)) return true;
  }
  return false;
}

/** Why a type may have more members than are seen. */
export function blindSpotOfType(type: DType): UnknownReason | undefined {
  return blindSpotAmong(typesBehind(type.kind === 'pointer' ? type.element : type, true), true);
}

function blindSpotAmong(types: readonly DType[], mayDispatch: boolean): UnknownReason | undefined {
  if (types.some(({ kind }) => kind === 'unknown')) return 'unknown type';
  const scopes = types.flatMap((each) => (each.kind === 'aggregate' ? each.scope : []));
  const dispatches = (scope: Scope): boolean => declaredOrMixedIn(scope, 'opDispatch', Infinity, 'active').length > 0;
  if (mayDispatch && scopes.some(dispatches)) return 'opDispatch';
  return firstReason(scopes, (scope) => {
    const modules = publicImportsOf(scope, 'active').map(({ module }) => module);
    return blindSpotOfScope(scope) ?? blindSpotOfModules(modules, scope);
  });
}

/** Whether every member of the type is in sight, so that a name which is not found is no member. */
export function isClosed(type: DType): boolean {
  return !blindSpotOfType(type);
}

/** Why what stands before a dot, or in a `with`, may have more members than are seen. */
export function blindSpotOfHolder(holder: Meaning, from: Scope): UnknownReason | undefined {
  if (holder.kind === 'module') return blindSpotOfModules([holder.name], from);
  if (holder.kind === 'namespace') return blindSpotOfScope(holder.scope);
  return holder.kind === 'sequence' ? undefined : blindSpotOfType(typeOfMeaning(holder));
}

/** Why importing the modules may give more names than are seen. */
export function blindSpotOfModules(modules: readonly string[], from: Scope): UnknownReason | undefined {
  let reason: UnknownReason | undefined;
  const isComplete = visitExporters(modules, from, 'active', (source) => {
    const { hasStringMixin, hasTemplateMixin } = indexOf(source);
    if (!isDSource(source.path)) reason ??= 'unresolved import';
    else if (hasStringMixin || hasTemplateMixin) reason ??= blindSpotOfScope(moduleScopeFor(source, from));
    return !reason;
  });
  return isComplete ? reason : 'unresolved import';
}

/** Why a lookup that starts at the offset may have missed a declaration. `free` is the lookup for a UFCS call. */
export function blindSpotAround(innermost: Scope, offset: number, form: 'plain' | 'free'): UnknownReason | undefined {
  return firstReason(
    scopesAround(innermost, offset),
    ([scope, at]) =>
      (scope.role === 'template' && !isMixedIn(scope) && mayBeMixedIn(scope.node) ? 'mixin host' : undefined) ??
      blindSpotOfScope(scope, at) ??
      (form === 'plain' ? blindSpotOpenedBy(scope, innermost) : undefined) ??
      blindSpotOfModules(importsOf(scope, at, 'active'), scope),
  );
}

/** Whether the module, or one that is imported at the offset, seems to have an `extern (C++, name)`. */
export function mayBeCppNamespace(name: string, innermost: Scope, offset: number): boolean {
  const sources = [fileOf(innermost.source), innermost.source];
  for (const [scope, at] of scopesAround(innermost, offset))
    visitExporters(importsOf(scope, at, 'active'), scope, 'active', (source) => sources.push(source) > 0);
  return sources.some((source) => hasCppNamespace(source, name));
}

export function hasCppNamespace(source: SourceFile, name: string): boolean {
  let names = cppNamespaces.get(source);
  if (!names) {
    names = [...source.text.matchAll(CPP_NAMESPACES)].flatMap(([, dotted]) => detach(dotted).split(/[\s.]+/));
    cppNamespaces.set(source, names);
  }
  return names.includes(name);
}

const cppNamespaces = new WeakMap<SourceFile, readonly string[]>();
const CPP_NAMESPACES = /\bextern\s*\(\s*C\s*\+\+\s*,([^()"]*)\)/g;

/** Why a scope that a lookup has passed through may hide what was found further out. */
export function blindSpotPassed(scope: Scope, name: string, offset: number): UnknownReason | undefined {
  if (mayHide(scope, name, offset)) return 'unexpanded mixin';
  const { node, role } = scope;
  if (node.kind === 'template')
    return node.isMixin && role === 'template' && !isMixedIn(scope) ? 'mixin host' : undefined;
  // A declaration in sight wins over what the mixins or the `opDispatch` of a base might give.
  if (node.kind === 'aggregate') {
    const types =
      role === 'body' && node.bases.length > 0 ? typesBehind({ kind: 'aggregate', node, scope }, false) : [];
    return types.some(({ kind }) => kind === 'unknown') ? 'unknown type' : undefined;
  }
  const reason = blindSpotOpenedBy(scope, scope);
  return reason === 'unknown type' || reason === 'opDispatch' ? reason : undefined;
}

/** A bare name never goes to its own aggregate's `opDispatch`, and through `alias this` only in a function. */
function blindSpotOpenedBy(scope: Scope, innermost: Scope): UnknownReason | undefined {
  const { node, role } = scope;
  if (node.kind === 'aggregate' && role === 'body') {
    const type: DType = { kind: 'aggregate', node, scope };
    const own = typesBehind(type, false);
    const isInFunction = enclosing(innermost, (each) => each.role === 'body' && each.node.kind === 'function');
    return (
      blindSpotAmong(own, false) ?? blindSpotAmong(isInFunction ? typesBehind(type, true).slice(own.length) : [], true)
    );
  }
  const subject = subjectOfWith(scope);
  return subject && blindSpotOfHolder(subject, scope);
}

function isMixedIn({ site }: Scope): boolean {
  return site !== undefined;
}

function firstReason<Item>(
  items: readonly Item[],
  reasonOf: (item: Item) => UnknownReason | undefined,
): UnknownReason | undefined {
  for (const item of items) {
    const reason = reasonOf(item);
    if (reason) return reason;
  }
  return undefined;
}
