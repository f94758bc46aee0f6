// Where a name may be declared out of sight, so that not finding it proves nothing.
import { isDSource } from '../../files/paths';
import { declarationsOf } from '../../syntax/declarations/declarations';
import { indexOf } from '../../syntax/declarations/module-index';
import type { UnknownReason } from '../answer';
import { typeOfMeaning } from '../expressions/evaluate';
import type { DType, Meaning, Scope } from '../model';
import { truthOfCondition } from '../scopes/conditions';
import { meaningOfMixin } from '../scopes/mixins';
import { moduleScopeFor } from '../scopes/scopes';
import { visitExporters } from './exports';
import { declaredOrMixedIn, importsOf, scopesAround, subjectOfWith } from './lookup';
import { publicImportsOf, typesBehind } from './members';

/** Why a scope may declare more than its table shows. */
function blindSpotOfScope(scope: Scope): UnknownReason | undefined {
  const { hasStringMixin, mixins } = declarationsOf(scope);
  if (hasStringMixin) return 'unexpanded mixin';
  for (const { node, condition } of mixins) {
    if (truthOfCondition(condition, scope) === 'no') continue;
    const mixin = meaningOfMixin(node, scope);
    if (mixin.kind !== 'namespace') return 'unexpanded mixin';
    const reason = scope.resolver.bounded('budget', () => blindSpotOfScope(mixin.scope));
    if (reason) return reason;
  }
  return undefined;
}

/** Why a type may have more members than are seen. */
export function blindSpotOfType(type: DType, followsAliasThis = true): UnknownReason | undefined {
  const types = typesBehind(type.kind === 'pointer' ? type.element : type, followsAliasThis);
  if (types.some(({ kind }) => kind === 'unknown')) return 'unknown type';
  const scopes = types.flatMap((each) => (each.kind === 'aggregate' ? each.scope : []));
  const dispatches = (scope: Scope): boolean => declaredOrMixedIn(scope, 'opDispatch', Infinity, 'active').length > 0;
  if (scopes.some(dispatches)) return 'opDispatch';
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
    else if (hasStringMixin) reason ??= 'unexpanded mixin';
    else if (hasTemplateMixin) reason ??= blindSpotOfScope(moduleScopeFor(source, from));
    return !reason;
  });
  return isComplete ? reason : 'unresolved import';
}

/** Why a lookup that starts at the offset may have missed a declaration. `free` is the lookup for a UFCS call. */
export function blindSpotAround(innermost: Scope, offset: number, form: 'plain' | 'free'): UnknownReason | undefined {
  return firstReason(
    scopesAround(innermost, offset),
    ([scope, at]) =>
      (mayBeMixedIn(scope) ? 'mixin host' : undefined) ??
      blindSpotOfScope(scope) ??
      (form === 'plain' ? blindSpotOpenedBy(scope, true) : undefined) ??
      blindSpotOfModules(importsOf(scope, at, 'active'), scope),
  );
}

/** Whether the module, or one that is imported at the offset, seems to have an `extern (C++, name)`. */
export function mayBeCppNamespace(name: string, innermost: Scope, offset: number): boolean {
  const sources = [innermost.source];
  for (const [scope, at] of scopesAround(innermost, offset))
    visitExporters(importsOf(scope, at, 'active'), scope, 'active', (source) => sources.push(source) > 0);
  return sources.some(({ text }) =>
    [...text.matchAll(CPP_NAMESPACES)].some(([, names]) => names.split(/[\s.]+/).includes(name)),
  );
}

const CPP_NAMESPACES = /\bextern\s*\(\s*C\s*\+\+\s*,([^()"]*)\)/g;

/** Why a scope that a lookup has passed through may hide what was found further out. */
export function blindSpotPassed(scope: Scope): UnknownReason | undefined {
  const { node, role } = scope;
  if (node.kind === 'template')
    return node.isMixin && role === 'template' && !isMixedIn(scope) ? 'mixin host' : undefined;
  // A declaration in sight wins over what a string mixin or the `opDispatch` of a base might give.
  const reason = blindSpotOpenedBy(scope, false);
  return reason === 'unknown type' || (reason === 'opDispatch' && node.kind === 'guarded') ? reason : undefined;
}

/** Inside an aggregate, `alias this` counts only for a name that is found nowhere else. */
function blindSpotOpenedBy(scope: Scope, followsAliasThis: boolean): UnknownReason | undefined {
  const { node, role } = scope;
  if (node.kind === 'aggregate' && role === 'body') {
    const mayOpen = followsAliasThis || node.bases.length > 0;
    return mayOpen ? blindSpotOfType({ kind: 'aggregate', node, scope }, followsAliasThis) : undefined;
  }
  const subject = subjectOfWith(scope);
  return subject && blindSpotOfHolder(subject, scope);
}

/** Any template can be mixed in, but one with an eponymous member hardly is. */
function mayBeMixedIn(scope: Scope): boolean {
  const { node, role } = scope;
  if (node.kind !== 'template' || role !== 'template' || isMixedIn(scope)) return false;
  return node.isMixin || !declarationsOf({ node, role: 'body' }).names.has(node.name.text);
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
