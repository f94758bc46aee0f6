// An import declares the first component of its name, so a new name can collide with a symbol, hide one or be hidden.
import { displayPath } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import { entriesIn, likeliest, lookUpFree, pathsOfWord, resolvePath, scopeOfPath, type DSymbol } from '../../semantic';
import type { Resolver } from '../../semantic';
import { firstComponentOf } from '../../syntax/dotted-names';
import type { Node } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import { refusal, type Refusal, type TextEdit } from '../edits/edit';
import { isImportedWhole, isPackage, symbolAt, type QualifiedName } from './qualified-names';

interface NameChange {
  readonly name: string;
  readonly newName: string;
}

/** Refuses if the file could not import the modules, or be the module `own`, under the new names. */
export function clashIn(
  resolver: Resolver,
  source: SourceFile,
  imports: readonly { readonly use: Span; readonly module: NameChange }[],
  own: NameChange | undefined,
): Refusal | undefined {
  const tree = resolver.treeOf(source);
  const captured =
    own &&
    firstComponentOf(own.name) !== firstComponentOf(own.newName) &&
    capturedUse(resolver, source, firstComponentOf(own.newName), tree);
  if (own && captured) return clash(resolver, source, captured, own.newName);
  for (const { use, module } of imports) {
    const root = firstComponentOf(module.newName);
    if (root === firstComponentOf(module.name)) continue;
    const nodes = pathAt(tree, use.start);
    const imported = nodes.findLast((node) => node.kind === 'importedModule');
    if (!imported || imported.alias || imported.bindings.length > 0) continue;
    const scope = scopeOfPath(resolver, source, nodes);
    const rival = entriesIn(scope, root, Infinity, 'any').find((symbol) => !isPackage(symbol));
    const place = rival?.name ?? capturedUse(resolver, source, root, scope.node);
    if (place) return clash(resolver, source, place, module.newName);
  }
  return undefined;
}

/** Where a local name hides the new first component, a leading dot reaches past it. */
export function qualifiedEdit(
  resolver: Resolver,
  source: SourceFile,
  use: QualifiedName,
  newName: string,
): TextEdit | Refusal {
  const { start, end, nodes } = use;
  const root = firstComponentOf(newName);
  const scope = scopeOfPath(resolver, source, nodes);
  const hider = root === firstComponentOf(use.name) ? undefined : symbolAt(scope, nodes, root);
  const edit = { path: source.path, start, end, text: newName };
  if (!hider || isPackage(hider) || isImportedWhole(hider, source)) return edit;
  const isImportedLocally = symbolAt(scope, nodes, firstComponentOf(use.name))?.scope.parent !== undefined;
  const isHiddenEverywhere = entriesIn(resolver.moduleScope(source), root, Infinity, 'any').some(
    (each) => !isPackage(each),
  );
  return isImportedLocally || isHiddenEverywhere
    ? clash(resolver, source, use, newName)
    : { ...edit, text: `.${newName}` };
}

/** A use of `word` inside `region` that names something from outside it. */
function capturedUse(resolver: Resolver, source: SourceFile, word: string, region: Node): Span | undefined {
  const isOutside = (symbol: DSymbol): boolean => {
    const { scope, name } = symbol.via?.[0] ?? symbol;
    const isElsewhereInFile = scope.source === source && (name.start < region.start || name.end > region.end);
    return !isPackage(symbol) && (isImportedWhole(symbol, source) || isElsewhereInFile);
  };
  return [...pathsOfWord(resolver, source, word, region)]
    .find((nodes) => {
      const [parent, last] = nodes.slice(-2);
      if (last.kind !== 'identifier' && parent.kind !== 'member') return false;
      const resolution = resolvePath(resolver, source, nodes);
      const symbol = resolution && likeliest(resolution.chosen()).at(0);
      if (!symbol || symbol.node.kind === 'module' || !isOutside(symbol)) return false;
      if (last.kind === 'identifier') return true;
      return likeliest(lookUpFree(word, scopeOfPath(resolver, source, nodes), last.start)).some(
        ({ node }) => node === symbol.node,
      );
    })
    ?.at(-1);
}

function clash({ table }: Resolver, source: SourceFile, { start }: Span, newName: string): Refusal {
  const place = `${displayPath(table.build.workingFolder, source.path)}:${source.lines.positionAt(start).line + 1}`;
  return refusal(
    `The module name \`${newName}\` would clash with another \`${firstComponentOf(newName)}\` at ${place}.`,
  );
}
