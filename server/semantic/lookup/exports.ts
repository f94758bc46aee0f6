// What modules offer to those that import them.
import { baseName, stemOf } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import { declarationsOf } from '../../syntax/declarations/declarations';
import { indexOf, mayOffer } from '../../syntax/declarations/module-index';
import type { Modifiers } from '../../syntax/tree/nodes';
import { expandsAllIn, FULL_EFFORT, withLeastEffort, type Effort } from '../mixins/effort';
import { expansionsIn } from '../mixins/expand';
import { fileOf } from '../mixins/expansion';
import type { DSymbol, Scope } from '../model';
import { truthOfCondition, truthOfVersions } from '../scopes/conditions';
import { moduleScopeFor, outermost } from '../scopes/scopes';
import { declaredOrMixedIn, distinct, importsOf, type Branches } from './lookup';

/** An import that makes all names of a module visible. */
export interface WholeImport extends Pick<DSymbol, 'supplier' | 'isConditional'> {
  readonly module: string;
}

/** The symbols of that name which `from` sees in the modules. A module's own hide those that it imports publicly. */
export function exportsNamed(
  imports: readonly WholeImport[],
  name: string,
  from: Scope,
  branches: Branches,
  effort?: Effort,
): DSymbol[] {
  if (!effort) return withLeastEffort(from.resolver, (least) => exportsNamed(imports, name, from, branches, least));
  const symbols: DSymbol[] = [];
  const modules = imports.map(({ module }) => module);
  visitExporters(
    modules,
    from,
    branches,
    (source, index) => {
      if (!mayOffer(source, name) && !(expandsAllIn(source, from, effort) && source.text.includes('mixin')))
        return false;
      const { names, hasTemplateMixin, hasStringMixin } = indexOf(source);
      // The Windows headers mix in hundreds of templates, and finding each of those would run through all the others.
      const isMixedIn =
        hasTemplateMixin && (from.resolver.ownerOf(source.path) !== 'stdlib' || expandsAllIn(source, from, effort));
      if (!names.has(name) && !isMixedIn && !(hasStringMixin && expandsAllIn(source, from, effort))) return true;
      const own = declaredOrMixedIn(moduleScopeFor(source, from), name, Infinity, branches, effort);
      const visible = own.filter((symbol) => isAccessible(symbol, from));
      const { supplier, isConditional } = imports[index];
      for (const symbol of visible) symbols.push(reached(symbol, symbol.via, supplier, isConditional));
      return visible.length === 0;
    },
    effort,
  );
  const declared = symbols.filter(({ node }) => node.kind !== 'importedModule');
  return distinct(declared.length > 0 ? declared : symbols.slice(0, 1));
}

/**
 * Visits the modules and what they import publicly, each once, with the index of the module that led there. Return false
 * to leave out a module's imports. The result tells whether every module was found.
 */
export function visitExporters(
  modules: readonly string[],
  from: Scope,
  branches: Branches,
  visit: (source: SourceFile, index: number) => boolean,
  effort = FULL_EFFORT,
): boolean {
  const { resolver } = from;
  const seen = new Set<SourceFile>();
  let isComplete = true;
  modules.forEach((module, index) => {
    const pending = [resolver.importedModule(module, from.source)];
    while (pending.length > 0) {
      const source = pending.pop();
      isComplete &&= source !== undefined;
      if (!source || seen.has(source)) continue;
      seen.add(source);
      if (!visit(source, index)) continue;
      if (indexOf(source).hasStringMixin && expandsAllIn(source, from, effort)) {
        for (const name of generatedReexportsOf(moduleScopeFor(source, from), from))
          pending.push(resolver.importedModule(name, source));
      }
      for (const { node, condition } of indexOf(source).reexports.toReversed()) {
        if (!allows(node.modifiers, source, from)) continue;
        const truth = branches === 'any' ? 'yes' : truthOfVersions(condition, source, from);
        if (
          truth === 'yes' ||
          (truth === 'maybe' && importsOf(moduleScopeFor(source, from), Infinity, branches).includes(node.name))
        )
          pending.push(resolver.importedModule(node.name, source));
      }
    }
  });
  return isComplete;
}

/** The modules that the string mixins of a module's scope import for `from` too. */
function generatedReexportsOf(scope: Scope, from: Scope): string[] {
  return expansionsIn(scope, Infinity, 'active', () => true).flatMap(({ scope: expansion }) => {
    const passedOn = declarationsOf(expansion).imports.filter(
      ({ node: { modifiers }, condition }) =>
        allows({ ...modifiers, visibility: modifiers.visibility ?? 'private' }, fileOf(scope.source), from) &&
        truthOfCondition(condition, expansion) !== 'no',
    );
    const nested = scope.resolver.bounded([], () => generatedReexportsOf(expansion, from));
    return [...passedOn.map(({ node }) => node.name.text), ...nested];
  });
}

/** What a selective import stands for. Any other symbol, and a binding that leads nowhere, stands for itself. */
export function importedThrough(symbol: DSymbol): DSymbol[] {
  const { node, owner, scope } = symbol;
  if (node.kind !== 'importBinding' || owner?.kind !== 'import') return [symbol];
  const imported = owner.modules.find(({ bindings }) => bindings.includes(node));
  if (!imported || following.includes(node)) return [];
  following.push(node);
  try {
    const find = (branches: Branches): DSymbol[] =>
      scope.resolver.bounded([], () => exportsNamed([{ module: imported.name.text }], node.name.text, scope, branches));
    const active = find('active');
    const targets = active.length > 0 ? active : find('any');
    return targets.length > 0 ? targets.map((target) => reachedVia(symbol, target)) : [symbol];
  } finally {
    following.pop();
  }
}

/** The target, as found through an alias or an import binding. */
export function reachedVia(step: DSymbol, target: DSymbol): DSymbol {
  const via = step.via || target.via ? [...(step.via ?? []), step, ...(target.via ?? [])] : [step];
  return reached(target, via, step.supplier, step.isConditional);
}

/** The fields are spelled out, because V8 is slow at a spread that adds some. */
function reached(symbol: DSymbol, via: DSymbol['via'], supplier: DSymbol['supplier'], isUnsure?: boolean): DSymbol {
  const { node, name, owner, scope, isConditional } = symbol;
  return { node, name, owner, scope, isConditional: isUnsure || isConditional, via, supplier };
}

/**
 * Whether `private` and `package` let that scope use the symbol. `protected` does not hide one. What is mixed in
 * belongs to the module of its host.
 */
export function isAccessible(symbol: DSymbol, from: Scope): boolean {
  const { node, owner, scope } = symbol.via?.[0] ?? symbol;
  if (scope.source.path === from.source.path) return true;
  const { source } = outermost(scope);
  if (owner?.kind === 'import') {
    return allows({ ...owner.modifiers, visibility: owner.modifiers.visibility ?? 'private' }, source, from);
  }
  return !('modifiers' in node) || allows(node.modifiers, source, from);
}

export function moduleSymbol(source: SourceFile, from: Scope): DSymbol {
  const scope = moduleScopeFor(source, from);
  const node = from.resolver.treeOf(source);
  const { start, end, text } = node.declaration?.name ?? { start: 0, end: 0, text: stemOf(source.path) };
  return { node, scope, name: { kind: 'name', start, end, text } };
}

/** Whether `from` may use what has these modifiers in that file. */
export function allows({ visibility, packageName }: Modifiers, source: SourceFile, from: Scope): boolean {
  if (visibility !== 'private' && visibility !== 'package') return true;
  const user = outermost(from).source;
  if (source === user) return true;
  if (visibility === 'private') return false;
  const { table } = from.resolver;
  const name = table.nameOf(source);
  const isPackage = baseName(source.path).startsWith('package.');
  const allowed = packageName ?? (isPackage ? name : name.slice(0, Math.max(0, name.lastIndexOf('.'))));
  return `${table.nameOf(user)}.`.startsWith(`${allowed}.`);
}

/** The bindings that are being followed, so that a cycle of them ends. */
const following: DSymbol['node'][] = [];
