import { single } from 'fuzzysort';
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { Owner } from '../../project/build';
import type { DeclarationKind } from '../../syntax/declarations/description';
import { indexRowsInSteps } from '../../syntax/declarations/module-index';
import { searchForLetters, type DeclaredName } from '../../syntax/declarations/rows';
import { declarationOf } from '../../syntax/scan/scan';
import type { Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';

export interface WorkspaceSymbol {
  readonly name: string;
  readonly kind: DeclarationKind;
  /** The qualified name of what it is declared in. */
  readonly container: string;
  readonly location: Location;
}

/**
 * The declarations that match a query fuzzily, best first, from the projects, their dependencies, archives and the
 * standard library. In `stdio.File`, the part before the last dot must match the container. An empty query lists the
 * project's own.
 */
export function* workspaceSymbols(workspace: Workspace, query: string): Work<WorkspaceSymbol[]> {
  const wanted = query.replace(/\s+/g, '').slice(0, MAX_QUERY_LENGTH);
  const [qualifier, name] = [
    wanted.slice(0, Math.max(0, wanted.lastIndexOf('.'))),
    wanted.slice(wanted.lastIndexOf('.') + 1),
  ];
  const search = searchForLetters(name);
  let ranked: Scored[] = [];
  const files = yield* workspace.index.list();
  for (const owner of wanted === '' ? OWNERS.slice(0, 1) : OWNERS) {
    for (const path of files[owner]) {
      const source = workspace.files.source(path);
      for (const symbol of source ? symbolsOf(source, search(yield* indexRowsInSteps(source))) : []) {
        const score = scoreOf(symbol, name, qualifier, wanted);
        if (score > 0) ranked.push({ symbol, score: score + OWNER_BONUS[owner] });
      }
      if (ranked.length > 4 * MAX_RESULTS) ranked = best(ranked);
      yield;
    }
  }
  return best(ranked).map(({ symbol }) => symbol);
}

const MAX_RESULTS = 200;
const MAX_QUERY_LENGTH = 200;
const OWNERS = ['project', 'dependency', 'stdlib'] as const;
const OWNER_BONUS: Record<Owner, number> = { project: 0.04, dependency: 0.02, stdlib: 0 };

interface Scored {
  readonly symbol: WorkspaceSymbol;
  readonly score: number;
}

/** Equals go by their containers, so that the order of the files does not matter. */
function best(entries: Scored[]): Scored[] {
  const byContainer = ({ symbol: a }: Scored, { symbol: b }: Scored): number =>
    Number(a.container > b.container) - Number(a.container < b.container);
  return entries.sort((a, b) => b.score - a.score || byContainer(a, b)).slice(0, MAX_RESULTS);
}

function scoreOf(symbol: WorkspaceSymbol, name: string, qualifier: string, wanted: string): number {
  if (symbol.kind === 'module') return wanted === '' ? 1 : (single(wanted, symbol.name)?.score ?? 0);
  const score = name === '' ? 1 : (single(name, symbol.name)?.score ?? 0) + (symbol.name === name ? 0.1 : 0);
  return qualifier === '' ? score : score * (single(qualifier, symbol.container)?.score ?? 0);
}

function symbolsOf(source: SourceFile, found: readonly DeclaredName[]): WorkspaceSymbol[] {
  return found.map(({ name, kind, container, offset }) => ({
    name,
    kind,
    container: kind === 'module' ? '' : [declarationOf(source)?.name, container].filter(Boolean).join('.'),
    location: { path: source.path, start: offset, end: offset + name.length },
  }));
}
