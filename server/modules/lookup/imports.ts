import { isDSource } from '../../files/paths';
import type { SourceFile } from '../../files/source-file';
import { packagesOf } from '../../syntax/dotted-names';
import { speculative } from '../../syntax/scan/contexts';
import { DISPATCHER } from '../../syntax/scan/quoted-imports';
import { scanOf, type ImportTemplate, type ScannedImport } from '../../syntax/scan/scan';
import type { ModuleTable } from './module-table';
import { isStdlibName } from './names';

/** An import with its position in the file's scan. */
export type ListedImport = ScannedImport & { readonly list: ImportList; readonly index: number };
export type ImportList = 'imports' | 'quotedImports';

/** Every import of a file in the order as written: its declarations, and those that it makes at compile time. */
export function importsOf(table: ModuleTable, source: SourceFile): readonly ScannedImport[] {
  return new ImportReader(table).read(source);
}

/** Tells which of a file's `from!"a"` are imports. What it learns of other files holds until an edit outdates it. */
export class ImportReader {
  /** By path. */
  private readonly exports = new Map<string, Exports>();
  /** By path: the templates that an import of that file brings, its public imports included. */
  private readonly offers = new Map<string, readonly ImportTemplate[]>();

  /** `find` gives the path of the file that an import means. */
  constructor(
    private readonly table: ModuleTable,
    private readonly find = (name: string, importer: SourceFile): string | undefined =>
      table.resolve(name, importer)?.path,
  ) {}

  read(source: SourceFile): readonly ScannedImport[] {
    const { imports, quotedImports } = scanOf(source);
    return quotedImports.length === 0 ? imports : this.list(source);
  }

  list(source: SourceFile): ListedImport[] {
    const { imports, quotedImports } = scanOf(source);
    const listed = imports.map((each, index): ListedImport => ({ ...each, list: 'imports', index }));
    let templates: Map<string, ImportTemplate> | undefined;
    quotedImports.forEach((quoted, index) => {
      const template = quoted.template && (templates ??= this.templatesIn(source)).get(quoted.template);
      if (quoted.template && !template) return;
      const name = quoted.template === DISPATCHER ? this.moduleInChain(quoted.name, source) : quoted.name;
      if (name === undefined) return;
      const context = template && !template.isCertain ? speculative(quoted.context) : quoted.context;
      const end = quoted.end - (quoted.name.length - name.length);
      listed.push({ ...quoted, name, end, context, list: 'quotedImports', index });
    });
    return listed.sort((a, b) => a.start - b.start);
  }

  /** Whether an edit of that file has changed what the answers so far rest on. */
  isOutdatedBy(path: string): boolean {
    const known = this.exports.get(path);
    return known !== undefined && JSON.stringify(known) !== JSON.stringify(this.readExports(path));
  }

  /** The scope of an import is not known here, so one anywhere in the file counts. */
  private templatesIn(source: SourceFile): Map<string, ImportTemplate> {
    const { imports, importTemplates } = scanOf(source);
    const imported = this.targetsOf(imports, source).flatMap((path) => this.offersOf(path));
    return new Map([IMPORTED, ...imported, ...importTemplates].map((each) => [each.name, each]));
  }

  private offersOf(path: string): readonly ImportTemplate[] {
    const known = this.offers.get(path);
    if (known) return known;
    const reached = new Set([path]);
    const templates: ImportTemplate[] = [];
    for (const each of reached) {
      const exports = this.exports.get(each) ?? this.readExports(each);
      this.exports.set(each, exports);
      for (const template of exports.templates) templates.push(template);
      for (const target of exports.publicImports) if (reached.size < MAX_REEXPORTED) reached.add(target);
    }
    this.offers.set(path, templates);
    return templates;
  }

  private readExports(path: string): Exports {
    const source = isDSource(path) ? this.table.files.source(path) : undefined;
    if (!source) return { templates: [], publicImports: [] };
    const { imports, importTemplates } = scanOf(source);
    const publicImports = imports.filter(({ isPublic, context }) => isPublic && context.phase !== 'body');
    return { templates: importTemplates, publicImports: this.targetsOf(publicImports, source) };
  }

  /** The standard library has no such template but `imported`, so it is not read. */
  private targetsOf(imports: readonly ScannedImport[], importer: SourceFile): string[] {
    const names = new Set(imports.map(({ name }) => name));
    return [...names].flatMap((name) => (isStdlibName(name) ? [] : (this.find(name, importer) ?? [])));
  }

  /** The module in `a.b.symbol.member`: the longest start of it that lookup finds. */
  private moduleInChain(chain: string, importer: SourceFile): string | undefined {
    return packagesOf(chain).findLast((name) => this.find(name, importer) !== undefined);
  }
}

interface Exports {
  readonly templates: readonly ImportTemplate[];
  /** Paths. */
  readonly publicImports: readonly string[];
}

const IMPORTED: ImportTemplate = { name: 'imported', isCertain: true };
/** How many modules are searched behind one import. */
const MAX_REEXPORTED = 1000;
