import { parentOf } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import { candidatesFor } from '../../modules/lookup/lookup';
import { importsOf } from '../../modules/lookup/imports';
import type { ModuleTable } from '../../modules/lookup/module-table';
import { Lexer } from '../../syntax/lexer';
import { scanOf } from '../../syntax/scan/scan';
import { touches, type Span } from '../../text/span';
import type { Workspace } from '../../workspace/workspace';

/** A module or package name in an import or a module declaration, up to the component under the cursor. */
export interface ModuleReference extends Span {
  readonly name: string;
  /** The cursor is on a component before the last. */
  readonly isPackage: boolean;
  readonly table: ModuleTable;
  readonly source: SourceFile;
  /** The module's file; for a package, its `package.d`. */
  readonly target: string | undefined;
}

export function moduleReferenceAt(workspace: Workspace, path: string, offset: number): ModuleReference | undefined {
  const source = workspace.files.source(path);
  if (!source) return undefined;
  const { declaration, imports, quotedImports } = scanOf(source);
  const isAtCursor = (span: Span): boolean => touches(span, offset);
  const candidates = quotedImports.some(isAtCursor) ? importsOf(workspace.tableFor(path), source) : imports;
  const written = declaration && isAtCursor(declaration) ? declaration : candidates.find(isAtCursor);
  if (!written) return undefined;

  const lexer = new Lexer(source.text, written.start);
  const components: string[] = [];
  do if (lexer.next() === 'identifier') components.push(lexer.word);
  while (lexer.kind !== 'identifier' || lexer.end < offset);
  const name = components.join('.');
  const isPackage = name !== written.name;
  const table = workspace.tableFor(path);
  const target = isPackage
    ? table.resolve(name, source)?.path
    : written === declaration
      ? path
      : importTarget(workspace, table, name, source);
  return { name, isPackage, table, source, target, start: written.start, end: lexer.end };
}

/** The file that an import gets. Where a misnamed file may decide that, the model of the compiler's loader is asked. */
export function importTarget(
  workspace: Workspace,
  table: ModuleTable,
  name: string,
  importer: SourceFile,
): string | undefined {
  const resolved = table.resolve(name, importer);
  const isLibrary = resolved && table.nameOf(resolved) === name && table.ownerOf(resolved.path) !== 'project';
  const analysis = isLibrary ? workspace.analysisOf(table).result : workspace.analysisSoon(table);
  const sites = analysis?.graph.nodes.get(importer.path)?.sites.filter((site) => site.name === name) ?? [];
  const bound = sites.map((site) => analysis?.bindings.get(site)?.target?.node.path).find(Boolean);
  return bound ?? resolved?.path ?? table.find(name, importer);
}

/** The folders, on disk and in archives, that hold a package's modules. */
export function packageFoldersOf(table: ModuleTable, name: string): string[] {
  const packageFiles = [...candidatesFor(table, name, false)].filter(
    ({ path, hiddenBy }) => !hiddenBy && path.endsWith('/package.d'),
  );
  return [...new Set(packageFiles.map(({ path }) => parentOf(path)))].filter((folder) => table.files.list(folder));
}
