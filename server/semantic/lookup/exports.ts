// What modules offer to those that import them.
import { baseName, stemOf } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import { mayOffer, summaryOf } from '../../syntax/declarations/module-summary';
import type { Modifiers } from '../../syntax/tree/nodes';
import type { DSymbol, Reach, Scope } from '../model';
import type { Resolver } from '../resolver';
import { versionsAllow } from '../scopes/guards';
import { declaredOrMixedIn, distinct } from './lookup';

/** The symbols of that name which `from` sees in the modules. A module's own hide those that it imports publicly. */
export function exportsNamed(modules: readonly string[], name: string, from: Scope, reach: Reach): DSymbol[] {
  const { resolver } = from;
  const found: DSymbol[] = [];
  visitExporters(modules, from, reach, (source) => {
    if (!mayOffer(source, name)) return false;
    const { names, hasTemplateMixin } = summaryOf(source);
    if (!hasTemplateMixin && !names.has(name)) return true;
    const own = declaredOrMixedIn(resolver.moduleScope(source), name, Infinity, reach);
    const visible = own.filter((symbol) => isAccessible(symbol, from));
    for (const symbol of visible) found.push(symbol);
    return visible.length === 0;
  });
  const declared = found.filter(({ node }) => node.kind !== 'importedModule');
  return distinct(declared.length > 0 ? declared : found.slice(0, 1));
}

/** Visits the modules and what they import publicly, each once. Return false to leave out a module's imports. */
export function visitExporters(
  modules: readonly string[],
  from: Scope,
  reach: Reach,
  visit: (source: SourceFile) => boolean,
): void {
  const { resolver } = from;
  const seen = new Set<SourceFile>();
  const pending = modules.map((name) => resolver.importedModule(name, from.source)).reverse();
  while (pending.length > 0) {
    const source = pending.pop();
    if (!source || seen.has(source)) continue;
    seen.add(source);
    if (!visit(source)) continue;
    for (const { node, condition } of summaryOf(source).reexports.toReversed()) {
      const isOn = reach === 'any' || versionsAllow(condition, resolver, source);
      if (isOn && allows(node.modifiers, source, from)) pending.push(resolver.importedModule(node.name, source));
    }
  }
}

/** What a selective import stands for. Any other symbol, and a binding that leads nowhere, stands for itself. */
export function importedThrough(symbol: DSymbol): DSymbol[] {
  const { node, owner, scope } = symbol;
  if (node.kind !== 'importBinding' || owner?.kind !== 'import') return [symbol];
  const imported = owner.modules.find(({ bindings }) => bindings.includes(node));
  if (!imported || following.has(node)) return [];
  following.add(node);
  try {
    const find = (reach: Reach): DSymbol[] =>
      scope.resolver.bounded([], () => exportsNamed([imported.name.text], node.name.text, scope, reach));
    const active = find('active');
    const found = active.length > 0 ? active : find('any');
    return found.length > 0 ? found.map((target) => reachedVia(symbol, target)) : [symbol];
  } finally {
    following.delete(node);
  }
}

/** The target, as found through an alias or an import binding. */
export function reachedVia(step: DSymbol, target: DSymbol): DSymbol {
  const via = [...(step.via ?? []), step, ...(target.via ?? [])];
  return { ...target, via, isDoubtful: step.isDoubtful || target.isDoubtful };
}

/** Whether `private` and `package` let that scope use the symbol. `protected` does not hide one. */
export function isAccessible(symbol: DSymbol, from: Scope): boolean {
  const { node, owner, scope } = symbol.via?.[0] ?? symbol;
  if (owner?.kind === 'import') {
    return allows({ ...owner.modifiers, visibility: owner.modifiers.visibility ?? 'private' }, scope.source, from);
  }
  return !('modifiers' in node) || allows(node.modifiers, scope.source, from);
}

export function moduleSymbol(resolver: Resolver, source: SourceFile): DSymbol {
  const scope = resolver.moduleScope(source);
  const node = resolver.treeOf(source);
  const { start, end, text } = node.declaration?.name ?? { start: 0, end: 0, text: stemOf(source.path) };
  return { node, scope, name: { kind: 'name', start, end, text } };
}

/** Whether `from` may use what has these modifiers in that file. */
export function allows({ visibility, packageName }: Modifiers, source: SourceFile, from: Scope): boolean {
  if (source === from.source || (visibility !== 'private' && visibility !== 'package')) return true;
  if (visibility === 'private') return false;
  const { table } = from.resolver;
  const name = table.nameOf(source);
  const isPackage = baseName(source.path).startsWith('package.');
  const home = packageName ?? (isPackage ? name : name.slice(0, Math.max(0, name.lastIndexOf('.'))));
  return `${table.nameOf(from.source)}.`.startsWith(`${home}.`);
}

/** The bindings that are being followed, so that a cycle of them ends. */
const following = new Set<DSymbol['node']>();
