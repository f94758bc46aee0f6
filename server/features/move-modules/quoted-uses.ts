// The names of modules in strings, other than those that the scan takes for imports.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { isTemplated, PLACEHOLDER, placeOf, shortened, type MixinSite } from '../../semantic';
import { firstComponentOf, lastComponentOf, packagesOf } from '../../syntax/dotted-names';
import { walk } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import { hasWord, wordPattern } from '../../text/words';
import type { Location } from '../../workspace/location';
import type { Program } from '../references/program';
import { mixinsFor, stringsOf, TEXT_IMPORT, visitSites } from '../references/string-mixins';
import { drawnOn, consumedInProject } from '../rename/generators';
import { hiddenIn, type Hidden } from '../rename/hidden-words';
import { isImportOf, type NamedModule } from './module-uses';
import { isPackage, qualifiedNameAt, symbolAt } from './qualified-names';

export interface IndirectUse<Module> extends Location {
  readonly module: Module;
  /**
   * `written`: the span is the module's name. `possible`: it may be. `computed`: a mixin puts the name together from strings,
   * and the span is its keyword. `package`: the span is a package, through which the module may be reached.
   */
  readonly kind: 'written' | 'possible' | 'computed' | 'package';
  /** Whether a word means something other than a package in the place of a qualified name. */
  readonly isTaken?: (word: string) => boolean;
}

/** `sources` are the files that may name the modules, and `known` the uses in them that need no second look. */
export function* quotedUses<Module extends NamedModule>(
  program: Program,
  modules: readonly Module[],
  sources: readonly SourceFile[],
  known: readonly Location[],
): Work<IndirectUse<Module>[]> {
  const quoted = yield* quotedAmong(program, modules, sources, known);
  if (quoted.size === 0) return [];
  const uses: IndirectUse<Module>[] = [];
  const explained = [...known];
  const untraced = new Set<Module>();
  for (const mixin of yield* mixinsFor(program, { sources, within: undefined })) {
    const { path, start, end, words, isComplete, importsText } = mixin;
    const named = [...quoted].filter(({ name }) => words.includes(firstComponentOf(name)));
    if (named.length > 0)
      yield* visitSites(program, mixin, (site) =>
        uses.push(...usesInText(site, mixin, named, { explained, untraced })),
      );
    if (importsText && !isComplete) uses.push({ path, start, end, module: modules[0], kind: 'computed' });
  }
  const candidates: (Hidden & { module: Module })[] = [];
  for (const source of sources) {
    const seen = [...explained, ...uses].filter(({ path }) => path === source.path);
    for (const module of quoted) {
      for (const hidden of hiddenIn(program, source, module.name, seen))
        if (mayName(program, source, hidden, module)) candidates.push({ ...hidden, module });
    }
    yield;
  }
  const isImport = ({ path, start }: Location): boolean =>
    /\bimport\s[\w\s=,.]*$/.test(program.source(path)?.text.slice(Math.max(0, start - 200), start) ?? '');
  const [plain, code] = [true, false].map((is) =>
    candidates.filter((each) => (each.form === 'string' && !isImport(each) && !untraced.has(each.module)) === is),
  );
  const drawn = plain.length > 0 ? yield* drawnOn(program, yield* consumedInProject(program), plain) : [];
  return [
    ...uses,
    ...[...code, ...drawn].map(({ path, start, end, module }) => ({
      path,
      start,
      end,
      module,
      kind: 'possible' as const,
    })),
  ];
}

/** The modules that a string may help to name: by their last component, or by a package that more is joined to. */
function* quotedAmong<Module extends NamedModule>(
  program: Program,
  modules: readonly Module[],
  sources: readonly SourceFile[],
  known: readonly Location[],
): Work<Set<Module>> {
  const quoted = new Set<Module>();
  if (sources.length === 0) return quoted;
  for (const source of sources) {
    const strings = stringsOf(source, new Set(known.flatMap(({ path, start }) => (path === source.path ? start : []))));
    for (const module of modules) if (hasWord(strings, lastComponentOf(module.name))) quoted.add(module);
    yield;
  }
  const prefixes = [...new Set(modules.flatMap(({ name }) => packagesOf(name)))].map(
    (name) => wordPattern(name).source,
  );
  const signs = [
    '\\bimport\\s+\\w+["`]\\s*~',
    `\\bmixin\\b[^;]{0,200}${TEXT_IMPORT.source}`,
    ...prefixes.map((prefix) => `${prefix}\\.["\`%}]`),
  ];
  const isOpen = (yield* program.holding(new RegExp(signs.join('|'), 'u'), ['project'])).length > 0;
  return isOpen ? new Set(modules) : quoted;
}

/**
 * Adds to `explained` the words that start like a module's name, and are something else; and to `untraced` the modules
 * that a string may have named on its way through the arguments of a type, which keep no places.
 */
function usesInText<Module extends NamedModule>(
  { expansion, names, scope: site, path: around }: MixinSite,
  mixin: Location,
  modules: readonly Module[],
  { explained, untraced }: { explained: Location[]; untraced: Set<Module> },
): IndirectUse<Module>[] {
  if (!expansion) return [];
  const found: (Span & Pick<IndirectUse<Module>, 'isTaken'> & { readonly name: string })[] = [];
  walk(expansion.tree, (node) => node.kind !== 'moduleName' || !found.push({ ...node, name: node.text }));
  for (const root of new Set(modules.map(({ name }) => firstComponentOf(name)))) {
    for (const { path, scope, place } of names(root)) {
      const qualified = qualifiedNameAt(path, scope, (name) => modules.some((each) => each.name === name));
      const [nodes, own] = [shortened(path), scope()];
      const isTaken = (word: string): boolean => {
        const symbol = symbolAt(own, nodes, word);
        return symbol !== undefined && !isPackage(symbol);
      };
      if (qualified && !qualified.attribute) found.push({ ...qualified, isTaken });
      explained.push(place);
    }
  }
  const keyword = { path: mixin.path, start: mixin.start, end: mixin.end };
  return found.flatMap(({ name, start, end, isTaken }): IndirectUse<Module>[] => {
    const module = modules.find(
      (each) => mayStandFor(name, each.name) && isImportOf(site.resolver.table, expansion, each),
    );
    if (!module) return [];
    const { generated, ...place } = placeOf(expansion, { start, end });
    if (generated === 'literal') return [{ ...place, module, kind: 'written', isTaken }];
    // A name that no literal has a part in comes from reflection, and follows by itself.
    const isWritten = expansion.origins.some((origin) =>
      /\w/.test(expansion.text.slice(Math.max(start, origin.start), Math.min(end, origin.end))),
    );
    if (!isWritten && around.some(isTemplated)) untraced.add(module);
    return isWritten ? [{ ...keyword, module, kind: 'computed' }] : [];
  });
}

/** A name in a partial text may lack its end. */
function mayStandFor(written: string, name: string): boolean {
  const gap = written.indexOf(PLACEHOLDER);
  return gap > 0 ? name.startsWith(written.slice(0, gap)) : written === name;
}

/** A name without a dot is any word, unless it is imported, qualifies another, or is all of its string. */
function mayName({ workspace }: Program, source: SourceFile, { start, end }: Span, module: NamedModule): boolean {
  const [before, after] = [source.text.slice(Math.max(0, start - 200), start), source.text.slice(end, end + 200)];
  const next = /^\.\w+/.exec(after)?.[0];
  const table = workspace.tableFor(source.path);
  if (/\w\.$/.test(before) || (next && table.find(module.name + next, source)) || !isImportOf(table, source, module))
    return false;
  const isWhole = /["`]$/.test(before) && /^["`]/.test(after);
  return module.name.includes('.') || next !== undefined || isWhole || /\bimport\s+$/.test(before);
}
