// The names of modules in strings, other than those that the scan takes for imports.
import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { placeOf, type MixinSite } from '../../semantic';
import { firstComponentOf, lastComponentOf } from '../../syntax/dotted-names';
import { Lexer } from '../../syntax/lexer';
import { walk } from '../../syntax/tree/traversal';
import type { Span } from '../../text/span';
import type { Location } from '../../workspace/location';
import { wordPattern, type Program } from '../references/program';
import { mixinsFor, visitSites } from '../references/string-mixins';
import { drawnOn, consumedInProject } from '../rename/generators';
import { hiddenIn, type Hidden } from '../rename/hidden-words';
import { isImportOf, type NamedModule } from './module-uses';
import { qualifiedNameAt } from './qualified-names';

export interface QuotedUse<Module> extends Location {
  readonly module: Module;
  /**
   * `written`: a mixin compiles the string, and the span is the module's name. `possible`: the same, but no mixin is known
   * to. `computed`: a mixin puts the name together from strings, and the span is its keyword.
   */
  readonly kind: 'written' | 'possible' | 'computed';
}

/** `sources` are the files that may name the modules, and `known` the uses in them that need no second look. */
export function* quotedUses<Module extends NamedModule>(
  program: Program,
  modules: readonly Module[],
  sources: readonly SourceFile[],
  known: readonly Location[],
): Work<QuotedUse<Module>[]> {
  const quoted = new Set<Module>();
  for (const source of sources) {
    const strings = stringsOf(source, known);
    for (const module of modules) if (wordPattern(lastComponentOf(module.name)).test(strings)) quoted.add(module);
    yield;
  }
  if (quoted.size === 0) return [];
  const uses: QuotedUse<Module>[] = [];
  const explained = [...known];
  for (const mixin of yield* mixinsFor(program, { sources, within: undefined })) {
    const named = [...quoted].filter(({ name }) => name.split('.').every((each) => mixin.words.includes(each)));
    if (named.length > 0)
      yield* visitSites(program, mixin, (site) => uses.push(...usesInText(site, mixin, named, explained)));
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
    candidates.filter((each) => (each.form === 'string' && !isImport(each)) === is),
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

/** The literals of a file that hold none of the places, joined. */
function stringsOf({ path, text }: SourceFile, places: readonly Location[]): string {
  const starts = new Set(places.flatMap((place) => (place.path === path ? place.start : [])));
  const strings: string[] = [];
  for (const lexer = new Lexer(text); lexer.next() !== 'end';)
    if (lexer.kind === 'string' && !(starts.has(lexer.start + 1) && /^.[\w.]+.$/.test(lexer.word)))
      strings.push(lexer.word);
  return strings.join(' ');
}

/** Adds to `explained` the words that start like a module's name, and are something else. */
function usesInText<Module extends NamedModule>(
  { expansion, names, scope: site }: MixinSite,
  mixin: Location,
  modules: readonly Module[],
  explained: Location[],
): QuotedUse<Module>[] {
  if (!expansion) return [];
  const found: (Span & { readonly name: string })[] = [];
  walk(expansion.tree, (node) => node.kind !== 'moduleName' || !found.push({ ...node, name: node.text }));
  for (const root of new Set(modules.map(({ name }) => firstComponentOf(name)))) {
    for (const { path, scope, place } of names(root)) {
      const qualified = qualifiedNameAt(path, scope, (name) => modules.some((each) => each.name === name));
      if (qualified && !qualified.attribute) found.push(qualified);
      explained.push(place);
    }
  }
  return found.flatMap(({ name, start, end }): QuotedUse<Module>[] => {
    const module = modules.find((each) => each.name === name && isImportOf(site.resolver.table, expansion, each));
    if (!module) return [];
    const { generated, ...place } = placeOf(expansion, { start, end });
    if (generated === 'literal') return [{ ...place, module, kind: 'written' }];
    // A name that no literal has a part in comes from reflection, and follows by itself.
    const last = placeOf(expansion, { start: end - lastComponentOf(name).length, end });
    return last.generated === 'literal'
      ? [{ path: mixin.path, start: mixin.start, end: mixin.end, module, kind: 'computed' }]
      : [];
  });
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
