// What modules offer, from their declaration indexes, so that a list of all of Phobos needs no trees.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { describeDeclaration, type Description } from '../../syntax/declarations/description';
import { hasIndexRows, indexOf, indexRowsInSteps, indexRowsOf } from '../../syntax/declarations/module-index';
import { exportsIn, type Availability, type NameFilter } from '../../syntax/declarations/rows';
import { idOf } from '../mixins/expansion';
import type { DSymbol, Scope } from '../model';
import { truthOfVersions } from '../scopes/conditions';
import { moduleScopeFor, ownerOfScope } from '../scopes/scopes';
import { allows, isAccessible, visitExporters } from './exports';
import { symbolsIn } from './listings';

/** The declarations that importing the modules makes visible to `from`, by name. */
export function* listExports(
  modules: readonly string[],
  from: Scope,
  filter: NameFilter,
  depth = 0,
): Work<Map<string, Description[]>> {
  const found = new Map<string, Description[]>();
  const add = (added: Description): void => {
    const known = found.get(added.name);
    const isSame = ({ path, offset }: Description): boolean => offset === added.offset && path === added.path;
    if (!known) found.set(added.name, [added]);
    else if (known.length < MAX_OVERLOADS && !known.some(isSame)) known.push(added);
  };
  for (const source of yield* indexExporters(modules, from)) {
    for (const each of listOwnExports(source, from, filter)) {
      if (each.imported) (yield* followImport(each, from, depth)).forEach(add);
      else add(each);
    }
    const { hasTemplateMixin, hasStringMixin } = indexOf(source);
    if (!hasTemplateMixin && !hasStringMixin) continue;
    const symbols = symbolsIn(moduleScopeFor(source, from), Infinity, filter);
    for (const symbol of symbols) if (symbol.scope.parent && isAccessible(symbol, from)) add(describeSymbol(symbol));
  }
  return found;
}

/** What the module itself declares or imports by name, as far as it is compiled and `from` may use it. */
export function listOwnExports(source: SourceFile, from: Scope, filter: NameFilter): Description[] {
  return exportsIn(source.path, indexRowsOf(source), filter, (each) => isAvailable(each, source, from));
}

/** The modules that importing this one also imports for `from`. */
export function listReexports(source: SourceFile, from: Scope): string[] {
  return indexOf(source).reexports.flatMap(({ node: { name, modifiers }, condition }) =>
    isAvailable({ modifiers, condition }, source, from) ? name : [],
  );
}

/** What a selective import stands for, under the name that it gives. Anything else stands for itself. */
export function* followImport(description: Description, from: Scope, depth = 0): Work<Description[]> {
  const { name, path, offset, imported } = description;
  if (!imported || depth >= MAX_IMPORT_DEPTH) return [description];
  const found = yield* listExports([imported.module], from, (each) => each === imported.name, depth + 1);
  const targets = found.get(imported.name) ?? [description];
  return name === imported.name ? targets : targets.map((target) => ({ ...target, name, path, offset }));
}

/** Indexes the modules and all that they import publicly, a file at a time, and gives them. */
export function* indexExporters(modules: readonly string[], from: Scope): Work<SourceFile[]> {
  for (;;) {
    const sources: SourceFile[] = [];
    visitExporters(modules, from, 'active', (source) => sources.push(source) > 0 && hasIndexRows(source));
    const unread = sources.filter((source) => !hasIndexRows(source));
    if (unread.length === 0) return sources;
    for (const source of unread) {
      yield* indexRowsInSteps(source);
      yield;
    }
  }
}

export function describeSymbol(symbol: DSymbol): Description {
  const { source } = symbol.scope;
  const { node, role } = ownerOfScope(symbol.scope);
  const description = describeDeclaration(source, symbol, node.kind === 'aggregate' && role === 'body');
  const { path, offset } = idOf(source, symbol.name);
  return { ...description, path, offset };
}

function isAvailable({ modifiers, condition }: Availability, source: SourceFile, from: Scope): boolean {
  return allows(modifiers, source, from) && truthOfVersions(condition, source, from) !== 'no';
}

const MAX_OVERLOADS = 100;
const MAX_IMPORT_DEPTH = 4;
