import type { Work } from '../../files/work';
import type { Owner } from '../../project/build';
import { basesOf, bodyScope, idOf, isClass, isInterface, isSameId, meaningOfSymbol, Resolver } from '../../semantic';
import { scopeOfPath, templateScope, type ClassType, type DSymbol, type SymbolId } from '../../semantic';
import { eponymousMembersOf } from '../../syntax/declarations/declarations';
import { pathAt } from '../../syntax/tree/traversal';
import type { Workspace } from '../../workspace/workspace';
import { Importers } from '../references/importers';
import { Program } from '../references/program';

/** The class or interface that a symbol declares, or is an alias of. A template's parameters stay unknown. */
export function classOf(symbol: DSymbol): ClassType | undefined {
  const { node: declared, scope: outside } = symbol;
  if (declared.kind === 'alias') {
    const meaning = meaningOfSymbol(symbol);
    return meaning.kind === 'type' && meaning.type.kind === 'aggregate' && isClass(meaning.type)
      ? meaning.type
      : undefined;
  }
  const node = eponymousMembersOf(declared).at(0) ?? declared;
  if (node.kind !== 'aggregate') return undefined;
  const home = node === declared ? outside : bodyScope(templateScope(outside, declared), declared);
  const type: ClassType = { kind: 'aggregate', node, scope: bodyScope(templateScope(home, node), node) };
  return isClass(type) ? type : undefined;
}

/** The bases that it names, and `Object` for a class that names no class. */
export function directBasesOf(type: ClassType): ClassType[] {
  return basesOf(type).flatMap((base) =>
    base.kind === 'aggregate' && (isInterface(base) || !isInterface(type)) ? base : [],
  );
}

/** Whether both are the same declaration, whatever their template arguments and resolvers. */
export function isSameClass(one: ClassType, other: ClassType): boolean {
  return isSameId(idOfClass(one), idOfClass(other));
}

/**
 * Visits each class and interface with a base that may derive from that one: the project's, those of dependencies unless
 * the type is the project's own, and those of the standard library for a question from there. `pattern` narrows the files.
 */
export function* visitDerivedClasses(
  workspace: Workspace,
  origin: string,
  base: ClassType,
  visit: (type: ClassType) => void,
  pattern = DERIVATION,
): Work<void> {
  const program = yield* Program.around(workspace, origin);
  const home = base.scope.source.path;
  const owners: Owner[] = program.ownerOf(home) === 'project' ? ['project'] : ['project', 'dependency'];
  if (program.ownerOf(origin) === 'stdlib') owners.push('stdlib');
  // What `object` declares needs no import.
  const importers = program.ownerOf(home) === 'stdlib' ? undefined : new Importers(program, [home]);
  const near = [home, origin].flatMap((path) => program.source(path) ?? []);
  for (const source of new Set([...near, ...(yield* program.holding(pattern, owners))])) {
    if (importers && !near.includes(source) && !(yield* importers.includes(source.path))) continue;
    const resolver = new Resolver(workspace.tableFor(source.path), { followsGuesses: true });
    for (const { index } of source.text.matchAll(new RegExp(DERIVATION, 'g'))) {
      const path = pathAt(resolver.treeOf(source), index);
      const last = path[path.length - 1];
      if (last.kind === 'newClass') path.push(last.declaration);
      const node = path[path.length - 1];
      // Anywhere behind the header, the word stands in a comment.
      if (node.kind === 'aggregate' && index < node.headerEnd) {
        const outside = scopeOfPath(resolver, source, path);
        visit({ kind: 'aggregate', node, scope: bodyScope(templateScope(outside, node), node) });
      }
      yield;
    }
  }
}

const DERIVATION = /\b(?:class|interface)\b(?=[^{};]{0,1000}:)|\bnew(?=\s+class\b)/;

function idOfClass({ node, scope }: ClassType): SymbolId {
  return idOf(scope.source, node.name ?? node);
}
