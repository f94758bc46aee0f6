import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { evaluate, Resolver, scopeAt, valueOf, type Meaning, type Scope } from '../../semantic';
import type { Workspace } from '../../workspace/workspace';
import { protectionOf, type TextEdit } from '../edits/edit';
import { importEdit } from '../edits/import-edit';
import { exportsOf } from './catalog';
import { contextOf, startOfWord, type Context } from './context';
import { candidateOf, type Candidate } from './declared';
import { callableOn, freeCandidates } from './free-functions';
import { importables, INTERNAL } from './importable';
import { Matcher } from './matcher';
import { fieldCandidates, memberCandidates, moduleMemberCandidates } from './member-names';
import { declarationCandidates, importCandidates, OWNER_ORDER } from './module-names';
import { readImports, visibleNames, type VisibleName } from './scope-names';
import { argumentCandidates, attributeCandidates, keywordCandidates, labelCandidates } from './words';

export interface Completion {
  /** Best first. Each name replaces the word that ends at the cursor. */
  readonly items: readonly CompletionItem[];
  /** A longer word may bring further items. */
  readonly isIncomplete: boolean;
}

export interface CompletionItem extends Candidate {
  /** Adds the import of `importFrom`. */
  readonly importEdit?: TextEdit;
}

export const MAX_ITEMS = 1000;

/** The words that can complete the one before the cursor: those that start like it, and hold its letters in order. */
export function* completion(workspace: Workspace, path: string, offset: number): Work<Completion> {
  const source = workspace.files.source(path);
  if (!source) return { items: [], isIncomplete: false };
  const resolver = new Resolver(workspace.tableFor(path));
  const start = startOfWord(source.text, offset);
  const matcher = new Matcher(source.text.slice(start, offset));
  const request = { resolver, source, start, offset, matcher };
  const offer = yield* offerFor(contextOf(source.text, resolver.treeOf(source), { start, end: offset }), request);
  const items = matcher.ranked(offer.candidates);
  const further =
    offer.importable && !protectionOf(workspace, path)
      ? yield* withImports(offer.importable, items, request)
      : undefined;
  const shown = items.slice(0, MAX_ITEMS);
  const looseFrom = shown.findLastIndex(({ name }) => matcher.isPrefixOf(name)) + 1;
  return {
    items: shown.toSpliced(looseFrom, 0, ...(further?.items ?? [])),
    isIncomplete: items.length > MAX_ITEMS || (further?.isIncomplete ?? false),
  };
}

interface Request {
  readonly resolver: Resolver;
  readonly source: SourceFile;
  /** Of the word. */
  readonly start: number;
  readonly offset: number;
  readonly matcher: Matcher;
}

interface Offer {
  /** Of two with one name, the first counts. */
  readonly candidates: readonly Candidate[];
  /** Present where a name that is not imported yet could stand. */
  readonly importable?: {
    readonly scope: Scope;
    readonly visible: ReadonlyMap<string, VisibleName>;
    /** What stands before the dot. */
    readonly receiver?: Meaning;
  };
}

function* offerFor(context: Context, request: Request): Work<Offer> {
  const { resolver, source, offset, matcher } = request;
  const { table } = resolver;
  switch (context.kind) {
    case 'nothing':
      return { candidates: [] };
    case 'import':
      return { candidates: yield* importCandidates(table, source, context.qualifier, matcher.accepts) };
    case 'module':
      return { candidates: declarationCandidates(table, source, context.qualifier) };
    case 'argument':
      return { candidates: argumentCandidates(context.keyword, table, source) };
    case 'label':
      return { candidates: labelCandidates(context.path, context.isGoto) };
  }
  const scope = scopeAt(resolver, source, offset);
  if (context.kind === 'binding') {
    const isWanted = (name: string): boolean => matcher.accepts(name) && !context.listed.includes(name);
    const found = yield* exportsOf([context.module], scope, isWanted);
    return { candidates: [...found.values()].map((overloads) => candidateOf(overloads, 0)) };
  }
  yield* readImports(scope);
  if (context.kind === 'attribute') return yield* scopeOffer(scope, attributeCandidates(), request);
  if (context.kind === 'field') {
    const words = [...fieldCandidates(context.path, scope), ...keywordCandidates(KEYWORD_RANK)];
    return yield* scopeOffer(scope, words, request);
  }
  if (context.kind === 'scope') return yield* scopeOffer(scope, keywordCandidates(KEYWORD_RANK), request);
  if (!context.object) return yield* scopeOffer(resolver.moduleScope(source), [], request);
  return yield* memberOffer(valueOf(evaluate(context.object, scope)), scope, request);
}

function* scopeOffer(scope: Scope, words: readonly Candidate[], { resolver, start, matcher }: Request): Work<Offer> {
  const visible = yield* visibleNames(scope, start, matcher.accepts, 'all');
  const candidates = [...visible.values()].map(({ overloads, depth, isImported }) => {
    const owner = isImported ? OWNER_ORDER.indexOf(resolver.table.ownerOf(overloads[0].path)) : 0;
    return candidateOf(overloads, (isImported ? KEYWORD_RANK + 1 : 1) + depth * OWNER_ORDER.length + owner);
  });
  return { candidates: [...words, ...candidates], importable: { scope, visible } };
}

function* memberOffer(holder: Meaning, scope: Scope, { start, matcher }: Request): Work<Offer> {
  if (holder.kind === 'module')
    return { candidates: yield* moduleMemberCandidates(holder.name, scope, matcher.accepts) };
  const members = yield* memberCandidates(holder, scope, matcher.accepts);
  if (holder.kind === 'type' || holder.kind === 'namespace') return { candidates: members };
  const visible = yield* visibleNames(scope, start, () => true, 'free');
  const candidates = [...members, ...freeCandidates(holder, visible, scope, matcher.accepts)];
  return { candidates, importable: { scope, visible, receiver: holder } };
}

/** The names that an import would bring. It waits for the index only when no visible name starts with the word. */
function* withImports(
  { scope, visible, receiver }: NonNullable<Offer['importable']>,
  offered: readonly Candidate[],
  { source, start, offset, matcher }: Request,
): Work<Completion> {
  if (matcher.word.length < MIN_LETTERS_FOR_IMPORTS) return { items: [], isIncomplete: true };
  const taken = new Set(offered.map(({ name }) => name));
  const isWanted = (name: string): boolean => matcher.isPrefixOf(name) && !visible.has(name) && !taken.has(name);
  const effort = offered.some(({ name }) => matcher.isPrefixOf(name)) ? 'slight' : 'bounded';
  const { found, isComplete } = yield* importables(scope, isWanted, effort);
  const fitting = (receiver ? callableOn(receiver, visible, found, false) : found)
    .filter(({ rank }) => rank < INTERNAL)
    .sort(
      (one, other) =>
        Number(other.name === matcher.word) - Number(one.name === matcher.word) ||
        one.rank - other.rank ||
        one.name.length - other.name.length,
    );
  const items = fitting.slice(0, MAX_IMPORT_ITEMS).flatMap(({ name, overloads, rank, modules: [module] }) => {
    const edit = importEdit(source, module, name, start);
    const isUnusable = !edit || (edit.end > start && edit.start <= offset);
    return isUnusable ? [] : { ...candidateOf(overloads, rank), importFrom: module, importEdit: edit };
  });
  return { items, isIncomplete: !isComplete || fitting.length > MAX_IMPORT_ITEMS };
}

const KEYWORD_RANK = 10_000;
const MIN_LETTERS_FOR_IMPORTS = 2;
const MAX_IMPORT_ITEMS = 50;
