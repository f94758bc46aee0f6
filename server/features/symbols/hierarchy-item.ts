// The entries of the call hierarchy and the type hierarchy, which a client hands back to ask about them.
import type { SourceFile } from '../../files/source-file';
import { fileOf, isStringMixin, mixinsAt, placeToShow, resolveIn, Resolver, scopeOfPath } from '../../semantic';
import { scopesAround, targetOf, type DSymbol, type Scope } from '../../semantic';
import { describeDeclaration, type DeclarationKind } from '../../syntax/declarations/description';
import { pathAt } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import { wordPattern } from '../../text/words';
import type { Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { resolutionAt } from '../navigation/resolution';

/** The span is that of its name. */
export interface HierarchyItem extends Location {
  readonly name: string;
  readonly kind: DeclarationKind | 'constructor' | 'unittest' | 'invariant';
  /** The module and the declarations around it, and for a function its parameters. */
  readonly detail: string;
  /** The whole declaration. */
  readonly extent: Span;
  readonly isDeprecated: boolean;
}

/** What is left of an item when it comes back. */
export interface ItemKey {
  readonly path: string;
  readonly offset: number;
  readonly name: string;
}

export function itemOf(symbol: DSymbol): HierarchyItem {
  const { node, name, scope } = symbol;
  const { path, start, end, generated } = placeToShow(symbol);
  const { role, isDeprecated } = targetOf(symbol);
  const { detail } = describeDeclaration(scope.source, symbol, false);
  const parameters =
    role === 'function' || role === 'method'
      ? ` ${detail.slice(detail.indexOf(`${name.text}(`) + name.text.length)}`
      : '';
  return {
    path,
    start,
    end,
    name: name.text,
    kind: node.kind === 'function' && node.role === 'constructor' ? 'constructor' : role,
    detail: containerOf(scope) + parameters,
    extent: generated ? { start, end } : { start: Math.min(node.start, start), end: Math.max(node.end, end) },
    isDeprecated,
  };
}

/** The module, then the named declarations around the scope. */
export function containerOf(scope: Scope): string {
  const holders = scopesAround(scope, 0).flatMap(([{ node, role }]) =>
    role === 'body' && 'name' in node && node.name?.text ? node.name.text : [],
  );
  return [scope.resolver.table.nameOf(fileOf(scope.source)), ...holders.reverse()].join('.');
}

/** The declaration that an item stands for. If the file was edited since, the nearest one of that name. */
export function declarationOfItem(workspace: Workspace, { path, offset, name }: ItemKey): DSymbol | undefined {
  const source = workspace.files.source(path);
  if (!source) return undefined;
  const isAtKey = (symbol: DSymbol): boolean => symbol.name.text === name && placeToShow(symbol).start === offset;
  const resolver = new Resolver(workspace.tableFor(path), { followsGuesses: true });
  return (
    resolutionAt(workspace, path, offset)?.symbols.find(isAtKey) ??
    generatedAt(resolver, source, offset, name) ??
    nearestDeclaration(resolver, source, offset, name)
  );
}

const MAX_TRIES = 200;

function generatedAt(resolver: Resolver, source: SourceFile, offset: number, name: string): DSymbol | undefined {
  const path = pathAt(resolver.treeOf(source), offset);
  if (!isStringMixin(path[path.length - 1])) return undefined;
  for (const site of mixinsAt(resolver, source, path)) {
    for (const each of site.names(name)) {
      const resolution = resolveIn(each.path, each.scope());
      if (resolution?.isDeclaration && resolution.answer.kind === 'found') return resolution.answer.symbols[0];
    }
  }
  return undefined;
}

function nearestDeclaration(resolver: Resolver, source: SourceFile, offset: number, name: string): DSymbol | undefined {
  const starts = name === '' ? [] : [...source.text.matchAll(wordPattern(name, 'g'))].map(({ index }) => index);
  starts.sort((one, other) => Math.abs(one - offset) - Math.abs(other - offset));
  for (const start of starts.slice(0, MAX_TRIES)) {
    const path = pathAt(resolver.treeOf(source), start);
    const [parent, word] = path.slice(-2);
    if (word?.kind !== 'name' || !['function', 'aggregate', 'template'].includes(parent.kind)) continue;
    const answer = resolveIn(path, scopeOfPath(resolver, source, path))?.answer;
    if (answer?.kind === 'found') return answer.symbols[0];
  }
  return undefined;
}
