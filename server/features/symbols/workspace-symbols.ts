import { single } from 'fuzzysort';
import { isDSource } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { listModules } from '../../modules/lookup/module-list';
import type { Owner } from '../../project/build';
import { outlineOf, type OutlineItem, type OutlineKind } from '../../syntax/outline';
import { parseModule } from '../../syntax/parser/module';
import { declarationOf } from '../../syntax/scan/scan';
import type { Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';

export interface WorkspaceSymbol {
  readonly name: string;
  readonly kind: OutlineKind | 'module';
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
  const letters = [...name].map((letter) => letter.replace(/[^\p{L}\d_]/u, '\\$&'));
  const rows = new RegExp(`^${letters.map((letter) => `[^\\t\\n${letter}]*${letter}`).join('')}.*`, 'gim');
  let ranked: { symbol: WorkspaceSymbol; score: number }[] = [];
  for (const [path, owner] of yield* modulesOf(workspace)) {
    const source = isDSource(path) && (wanted !== '' || owner === 'project') ? workspace.files.source(path) : undefined;
    for (const [row] of source ? indexOf(source).matchAll(rows) : []) {
      const symbol = symbolFrom(path, row);
      const score = row === '' ? 0 : scoreOf(symbol, name, qualifier, wanted);
      if (score > 0) ranked.push({ symbol, score: score + OWNER_BONUS[owner] });
    }
    if (ranked.length > 4 * MAX_RESULTS) ranked = best(ranked);
    yield;
  }
  return best(ranked).map(({ symbol }) => symbol);
}

const MAX_RESULTS = 200;
const MAX_QUERY_LENGTH = 200;
const OWNER_BONUS: Record<Owner, number> = { project: 0.04, dependency: 0.02, stdlib: 0 };

/** One string a file, a row a declaration: a tenth of the memory of objects. It lives as long as that version of the file. */
const indexes = new WeakMap<SourceFile, string>();

function best<Entry extends { score: number }>(entries: Entry[]): Entry[] {
  return entries.sort((a, b) => b.score - a.score).slice(0, MAX_RESULTS);
}

function scoreOf(symbol: WorkspaceSymbol, name: string, qualifier: string, wanted: string): number {
  if (symbol.kind === 'module') return wanted === '' ? 1 : (single(wanted, symbol.name)?.score ?? 0);
  const score = name === '' ? 1 : (single(name, symbol.name)?.score ?? 0) + (symbol.name === name ? 0.1 : 0);
  return qualifier === '' ? score : score * (single(qualifier, symbol.container)?.score ?? 0);
}

function* modulesOf(workspace: Workspace): Work<Map<string, Owner>> {
  const owners = new Map<string, Owner>();
  for (const { builds, otherBuilds } of yield* workspace.projects()) {
    for (const build of [...builds, ...otherBuilds]) {
      for (const path of build.looseFiles) owners.set(path, 'project');
      for (const { path, owner } of yield* listModules(workspace.tableOf(build)))
        if (!owners.has(path)) owners.set(path, owner);
    }
  }
  return owners;
}

function indexOf(source: SourceFile): string {
  let index = indexes.get(source);
  if (index === undefined) {
    const declaration = declarationOf(source);
    const rows = declaration ? [[declaration.name, 'module', '', declaration.start, declaration.end].join('\t')] : [];
    const add = (items: readonly OutlineItem[], container: string): void => {
      for (const { name, kind, nameSpan, children } of items) {
        if (!UNNAMED.has(kind)) rows.push([name, kind, container, nameSpan.start, nameSpan.end].join('\t'));
        add(children, container ? `${container}.${name}` : name);
      }
    };
    add(outlineOf(source.text, parseModule(source.text)), declaration?.name ?? '');
    indexes.set(source, (index = rows.join('\n')));
  }
  return index;
}

const UNNAMED: ReadonlySet<OutlineKind> = new Set<OutlineKind>([
  'unittest',
  'invariant',
  'constructor',
  'destructor',
  'mixin',
]);

function symbolFrom(path: string, row: string): WorkspaceSymbol {
  const [name, kind, container, start, end] = row.split('\t');
  return {
    name,
    kind: kind as WorkspaceSymbol['kind'],
    container,
    location: { path, start: Number(start), end: Number(end) },
  };
}
