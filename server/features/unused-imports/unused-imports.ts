import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import type { Analysis } from '../../modules/loader/analysis';
import { moduleStemOf } from '../../modules/lookup/names';
import type { Resolver } from '../../semantic';
import { declarationsOf } from '../../syntax/declarations/declarations';
import { isReexport } from '../../syntax/declarations/reexports';
import { scanOf } from '../../syntax/scan/scan';
import type { Span } from '../../text/span';
import { wordsIn } from '../../text/words';
import type { Finding } from '../diagnostics/checks/finding';
import { hostOf } from '../diagnostics/checks/name-excuses';
import type { SyntaxCheck } from '../diagnostics/checks/syntax';
import type { ResolvingCheck } from '../diagnostics/name-checks';
import { isSilenced } from '../diagnostics/silencing';
import type { ImportItem } from './import-items';
import { ImportUsage, type AnyUse } from './import-usage';
import { withoutSideEffects } from './side-effects';
import { originOf, standInFor, type StandIn } from './stand-ins';

/** `import-unused`. Any of the imports that it reports can be removed together, in one file or in all. */
export function unusedImportsCheck(syntax: SyntaxCheck): ResolvingCheck {
  return function* (resolver: Resolver, source: SourceFile, analysis: Analysis): Work<Finding[]> {
    const { table } = resolver;
    const { length } = scanOf(source).imports;
    if (length === 0 || length > MAX_IMPORTS) return [];
    const usage = yield* ImportUsage.of(resolver, source);
    // A module of nothing but imports is just begun, or is there to bring them into the build.
    const isBare = usage.code.declared.size === 0 && usage.code.uses.size === 0;
    if (isBare || usage.items.length > MAX_IMPORTS) return [];
    const isBroken = (file: SourceFile): boolean =>
      table.ownerOf(file.path) === 'project' && syntax.findingsIn(table.files, file).length > 0;
    const unneeded = yield* findUnneeded(usage, isBroken(source));
    const sound = [...unneeded.keys()].filter((item) => ![...usage.offerOf(item).modules.keys()].some(isBroken));
    if (sound.length === 0 || hostOf(resolver, source)) return [];
    return findingsFor(usage, new Set(yield* withoutSideEffects(usage, sound, analysis)), unneeded);
  };
}

/** Modules and selective names in one file. */
const MAX_IMPORTS = 3000;

/** The items whose names no code needs, each with the import that makes it redundant if it has uses. */
function* findUnneeded(usage: ImportUsage, isBroken: boolean): Work<Map<ImportItem, ImportItem | undefined>> {
  const preferred = usage.items.toSorted((one, other) => byPreference(usage, one, other));
  const words = isBroken ? wordsOutsideImports(usage) : undefined;
  const [direct, indirect]: ImportItem[][] = [[], []];
  for (const item of preferred) {
    if (!mayBeRemoved(usage, item) || (words && mayServeBrokenText(usage, item, words))) continue;
    const standIns = yield* standInsFor(usage, item, words ? [] : preferred);
    if (standIns) (standIns.every(({ use }) => isPassedOn(usage, item, use)) ? indirect : direct).push(item);
  }
  const dispensable = new Set([...direct, ...indirect]);
  // Two imports may each stand in for the other, so they go one by one, and what one has relied on stays.
  const remaining = new Set([...preferred.filter((item) => !dispensable.has(item)), ...dispensable]);
  const unneeded = new Map<ImportItem, ImportItem | undefined>();
  for (const item of [...dispensable].reverse()) {
    const standIns = dispensable.has(item) ? yield* standInsFor(usage, item, [...remaining]) : undefined;
    if (!standIns) continue;
    for (const standIn of standIns) dispensable.delete(standIn.item);
    unneeded.set(item, standIns.find(({ hides }) => !hides)?.item);
    remaining.delete(item);
  }
  return unneeded;
}

/** One for each use of the item. Undefined if a use has none among the others. */
function* standInsFor(usage: ImportUsage, item: ImportItem, others: readonly ImportItem[]): Work<Served[] | undefined> {
  const standIns: Served[] = [];
  const lacksStandIn = (use: AnyUse): boolean => {
    const standIn = standInFor(usage, item, use, others);
    if (standIn) standIns.push({ ...standIn, use });
    return !standIn;
  };
  return (yield* usage.usesOf(item, lacksStandIn, 1)).length === 0 ? standIns : undefined;
}

type Served = StandIn & { readonly use: AnyUse };

/** Whether the word is declared outside the item's module and the modules below it. */
function isPassedOn(usage: ImportUsage, item: ImportItem, use: AnyUse): boolean {
  const stem = moduleStemOf(usage.offerOf(item).first?.path ?? '');
  return use.form !== 'unknown' && !originOf(usage, item, use.word)?.startsWith(stem);
}

/** Of two imports that give the same, the one to keep comes first: the local, then the narrower, then the earlier. */
function byPreference(usage: ImportUsage, one: ImportItem, other: ImportItem): number {
  const breadth = (item: ImportItem): number => (item.form === 'name' ? 0 : usage.offerOf(item).modules.size);
  const isGlobal = ({ holder }: ImportItem): number => Number(holder.kind === 'module');
  return isGlobal(one) - isGlobal(other) || breadth(one) - breadth(other);
}

function mayBeRemoved(usage: ImportUsage, item: ImportItem): boolean {
  const { purpose, word, holder, binding, module } = item;
  if (purpose || !usage.offerOf(item).first || word === '') return false;
  if (isSilenced(usage.source, (binding ?? module).start, 'import-unused')) return false;
  // A selective name joins the overloads that its scope declares, and other modules call those.
  const entries = word === undefined ? [] : declarationsOf({ node: holder, role: 'body' }).names.get(word);
  return !entries?.some(({ owner }) => owner?.kind !== 'import' || isReexport(owner));
}

/** In a text that does not parse, a use may be missing from the tree or stand in the wrong scope. */
function wordsOutsideImports({ source: { text }, code }: ImportUsage): string[] {
  const whole = code.imports.map(({ node }) => node).filter(({ end }) => text[end - 1] === ';');
  const rest = whole.map(({ start }, index) => text.slice(whole[index - 1]?.end ?? 0, start));
  return [...new Set(wordsIn([...rest, text.slice(whole.at(-1)?.end ?? 0)].join(' ')))];
}

function mayServeBrokenText(usage: ImportUsage, item: ImportItem, words: readonly string[]): boolean {
  const offer = usage.offerOf(item);
  if (usage.source.text[item.at.node.end - 1] !== ';') return true;
  if (item.word !== undefined) return words.includes(item.word);
  return words.some((word) => offer.packages.has(word) || offer.declarersOf(word).length > 0);
}

/** One for a module of which nothing is needed, else one for each name. */
function findingsFor(
  { source, items }: ImportUsage,
  removable: ReadonlySet<ImportItem>,
  standIns: ReadonlyMap<ImportItem, ImportItem | undefined>,
): Finding[] {
  const finding = ({ start, end }: Span, subject: string, standIn: ImportItem | undefined): Finding => ({
    code: 'import-unused',
    severity: 'hint',
    place: { kind: 'span', path: source.path, span: { start, end } },
    message: standIn
      ? `${subject} is redundant: the import of \`${standIn.module.name.text}\` on line ` +
        `${source.lines.positionAt(standIn.module.start).line + 1} gives the same.`
      : `${subject} is not used.`,
    remedies: [{ kind: 'remove-import', isSure: false, isLikely: true }],
  });
  const inUse = new Set(items.flatMap((item) => (removable.has(item) ? [] : item.module)));
  return items.flatMap((item, index) => {
    const { module, binding, at } = item;
    if (!removable.has(item)) return [];
    if (inUse.has(module)) {
      const name = binding ?? module.alias ?? module;
      return finding(name, `The import of \`${item.word}\` from \`${module.name.text}\``, standIns.get(item));
    }
    if (items[index - 1]?.module === module) return [];
    const parts = items.slice(index, index + module.bindings.length + 1).filter((each) => each.module === module);
    const standIn = parts.map((each) => standIns.get(each)).find(Boolean);
    const names = parts.length === 1 && binding ? `\`${item.word}\` from ` : '';
    return finding(
      at.node.modules.length === 1 ? at.node : module,
      `The import of ${names}\`${module.name.text}\``,
      standIn,
    );
  });
}
