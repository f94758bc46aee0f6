// What modules offer, kept without their trees, so that a list of all of Phobos needs no parse.
import { withoutSyntax } from '../../conditions/condition';
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { allows, ownExportsOf, versionsAllow, visitExporters, type DSymbol, type NameFilter } from '../../semantic';
import type { Scope } from '../../semantic';
import { declarationsOf, type Entry, type TreeCondition } from '../../syntax/declarations/declarations';
import { summaryOf } from '../../syntax/declarations/module-summary';
import { parseModule } from '../../syntax/parser/module';
import { detach } from '../../syntax/scan/statements';
import type { Modifiers } from '../../syntax/tree/nodes';
import { describeDeclaration, describeSymbol, modifiersOf, type Declared } from './declared';

/** A name that a module declares at its top level, or imports by name, and does not keep private. */
export interface Export extends Declared {
  readonly condition: TreeCondition | undefined;
  readonly modifiers: Modifiers;
  /** For a selective import. */
  readonly binding: Binding | undefined;
}

export interface Binding {
  readonly module: string;
  readonly name: string;
}

/** It lives as long as that version of the file. */
export function catalogOf(source: SourceFile): readonly Export[] {
  let catalog = catalogs.get(source);
  if (!catalog) {
    // The tree stays out of the cache, where a sweep over a library would push out the trees in use.
    const node = parseModule(source.text);
    summaryOf(source, () => node);
    const entries = [...declarationsOf({ node, role: 'body' }).names.values()].flat();
    catalogs.set(source, (catalog = entries.flatMap((entry) => exportOf(source, entry) ?? [])));
  }
  return catalog;
}

/** The part of the catalog that is compiled, and that `from` may use. */
export function usableExportsOf(source: SourceFile, from: Scope, filter: NameFilter): Export[] {
  return catalogOf(source).filter(
    ({ name, modifiers, condition }) =>
      filter(name) && allows(modifiers, source, from) && versionsAllow(condition, from.resolver, source),
  );
}

/** The modules and all that they import publicly, with their catalogs made. */
export function* exportersOf(modules: readonly string[], from: Scope): Work<SourceFile[]> {
  for (;;) {
    const sources: SourceFile[] = [];
    visitExporters(modules, from, 'active', (source) => sources.push(source) > 0 && catalogs.has(source));
    const unread = sources.filter((source) => !catalogs.has(source));
    if (unread.length === 0) return sources;
    for (const source of unread) {
      catalogOf(source);
      yield;
    }
  }
}

/** The declarations that importing the modules makes visible, by name. */
export function* exportsOf(
  modules: readonly string[],
  from: Scope,
  filter: NameFilter,
  depth = 0,
): Work<Map<string, Declared[]>> {
  const found = new Map<string, Declared[]>();
  const add = (declared: Declared): void => {
    const known = found.get(declared.name);
    const isSame = ({ path, offset }: Declared): boolean => offset === declared.offset && path === declared.path;
    if (!known) found.set(declared.name, [declared]);
    else if (known.length < MAX_OVERLOADS && !known.some(isSame)) known.push(declared);
  };
  for (const source of yield* exportersOf(modules, from)) {
    for (const each of usableExportsOf(source, from, filter)) {
      if (each.binding) (yield* boundBy(each, each.binding, from, depth)).forEach(add);
      else add(each);
    }
    if (!summaryOf(source).hasTemplateMixin) continue;
    const mixedIn = ownExportsOf(source, from, filter).filter(({ scope }) => scope.parent);
    mixedIn.map(describeSymbol).forEach(add);
  }
  return found;
}

/** What a selective import stands for, under the name that it gives. One that leads nowhere stands for itself. */
export function* boundBy(declared: Declared, { module, name }: Binding, from: Scope, depth = 0): Work<Declared[]> {
  const found =
    depth < MAX_BINDING_DEPTH ? yield* exportsOf([module], from, (each) => each === name, depth + 1) : undefined;
  const targets = found?.get(name) ?? [declared];
  return name === declared.name
    ? targets
    : targets.map((target) => ({ ...target, name: declared.name, path: declared.path, offset: declared.offset }));
}

export function bindingOf({ node, owner }: Pick<DSymbol, 'node' | 'owner'>): Binding | undefined {
  if (node.kind !== 'importBinding' || owner?.kind !== 'import') return undefined;
  const imported = owner.modules.find(({ bindings }) => bindings.includes(node));
  return imported && { module: detach(imported.name.text), name: detach(node.name.text) };
}

function exportOf(source: SourceFile, entry: Entry): Export | undefined {
  const { node, owner } = entry;
  const modifiers = owner?.kind === 'import' ? owner.modifiers : modifiersOf(node);
  const visibility = modifiers?.visibility ?? (owner?.kind === 'import' ? 'private' : 'public');
  const isSpecial = node.kind === 'function' && (node.role !== 'function' || node.name.text === 'main');
  if (!modifiers || visibility === 'private' || isSpecial || (node.kind === 'importedModule' && !node.alias))
    return undefined;
  const { name, kind, detail, isDeprecated, path, offset, receivers, aliased } = describeDeclaration(
    source,
    entry,
    false,
  );
  return {
    name: detach(name),
    kind,
    detail: detach(detail),
    isDeprecated: isDeprecated || modifiers.isDeprecated,
    path,
    offset,
    receivers,
    aliased,
    condition: withoutSyntax(entry.condition),
    modifiers,
    binding: bindingOf(entry),
  };
}

const MAX_OVERLOADS = 100;
const MAX_BINDING_DEPTH = 4;
const catalogs = new WeakMap<SourceFile, readonly Export[]>();
