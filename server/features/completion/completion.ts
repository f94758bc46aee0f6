import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { enclosing, evaluate, hasInstances, indexImports, Instances, listExports } from '../../semantic';
import { listInitializerFields, listVisibleNames, meaningsThroughInstances, Resolver, scopeAt } from '../../semantic';
import { valueOf, type Meaning, type Scope, type VisibleName } from '../../semantic';
import type { Expression } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { readOnlyReason } from '../../workspace/ownership';
import type { Workspace } from '../../workspace/workspace';
import type { TextEdit } from '../edits/edit';
import { importEdit } from '../edits/import-edit';
import { cursorContextOf, startOfWord, type CursorContext } from './cursor-context';
import { pathBefore } from './cursor-path';
import { callableOn, importables, INTERNAL } from './importable';
import { memberSuggestions, moduleMemberSuggestions, ufcsSuggestions } from './member-names';
import { declarationSuggestions, importSuggestions, OWNER_ORDER } from './module-names';
import { suggestionOf, type Suggestion } from './suggestion';
import { WordMatcher } from './word-matcher';
import { argumentSuggestions, attributeSuggestions, keywordSuggestions, labelSuggestions } from './words';

export interface Completion {
  /** Best first. Each name replaces the word that ends at the cursor. */
  readonly items: readonly CompletionItem[];
  /** A longer word may bring further items. */
  readonly isIncomplete: boolean;
}

export interface CompletionItem extends Suggestion {
  /** Adds the import of `importFrom`. */
  readonly importEdit?: TextEdit;
}

export const MAX_ITEMS = 1000;

/** The words that can complete the one before the cursor: those that start like it, and hold its letters in order. */
export function* completion(workspace: Workspace, path: string, offset: number): Work<Completion> {
  const source = workspace.files.source(path);
  if (!source) return { items: [], isIncomplete: false };
  const instances = new Instances(workspace, { followsGuesses: true });
  const resolver = instances.resolverFor(path);
  const start = startOfWord(source.text, offset);
  const matcher = new WordMatcher(source.text.slice(start, offset));
  const request = { instances, resolver, source, start, offset, matcher };
  const offer = yield* offerFor(cursorContextOf(source.text, resolver.treeOf(source), { start, end: offset }), request);
  const items = matcher.ranked(offer.suggestions);
  const further =
    offer.importable && !readOnlyReason(workspace, path)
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
  readonly instances: Instances;
  readonly resolver: Resolver;
  readonly source: SourceFile;
  /** Of the word. */
  readonly start: number;
  readonly offset: number;
  readonly matcher: WordMatcher;
}

interface Offer {
  /** Of two with one name, the first counts. */
  readonly suggestions: readonly Suggestion[];
  /** Present where a name that is not imported yet could stand. */
  readonly importable?: {
    readonly scope: Scope;
    readonly visible: ReadonlyMap<string, VisibleName>;
    /** What stands before the dot. */
    readonly receiver?: Meaning;
  };
}

function* offerFor(context: CursorContext, request: Request): Work<Offer> {
  const { resolver, source, offset, matcher } = request;
  const { table } = resolver;
  switch (context.kind) {
    case 'nothing':
      return { suggestions: [] };
    case 'import':
      return { suggestions: yield* importSuggestions(table, source, context.qualifier, matcher.accepts) };
    case 'module':
      return { suggestions: declarationSuggestions(table, source, context.qualifier) };
    case 'argument':
      return { suggestions: argumentSuggestions(context.keyword, table, source) };
    case 'label':
      return { suggestions: labelSuggestions(context.path, context.isGoto) };
  }
  const scope = scopeAt(resolver, source, offset);
  if (context.kind === 'importedName') {
    const isWanted = (name: string): boolean => matcher.accepts(name) && !context.listed.includes(name);
    const found = yield* listExports([context.module], scope, isWanted);
    return { suggestions: [...found.values()].map((overloads) => suggestionOf(overloads, 0)) };
  }
  yield* indexImports(scope);
  if (context.kind === 'attribute') return yield* scopeOffer(scope, attributeSuggestions(), request);
  if (context.kind === 'field') {
    const fields = listInitializerFields(context.path, scope).map((field) => suggestionOf([field], 0));
    const words = [...fields, ...keywordSuggestions(KEYWORD_RANK)];
    return yield* scopeOffer(scope, words, request);
  }
  if (context.kind === 'scope') {
    const { suggestions, importable } = yield* scopeOffer(scope, keywordSuggestions(KEYWORD_RANK), request);
    return { suggestions: [...suggestions, ...(yield* hostSuggestions(request))], importable };
  }
  if (!context.object) return yield* scopeOffer(resolver.moduleScope(source), [], request);
  return yield* objectOffer(context.object, scope, request);
}

/** Where the object's type depends on a template parameter, the members that it has in any instance. */
function* objectOffer(object: Expression, scope: Scope, request: Request): Work<Offer> {
  const { instances, resolver, source, matcher } = request;
  const holderIn = (each: Scope): Meaning => valueOf(evaluate(object, each));
  const holder = holderIn(scope);
  const path = holder.kind === 'unknown' ? pathBefore(resolver.treeOf(source), object.end) : [];
  const toObject = path.slice(0, path.indexOf(object) + 1);
  const holders = hasInstances(toObject) ? yield* meaningsThroughInstances(instances, source, toObject, holderIn) : [];
  const [first = { meaning: holder, scope }, ...others] = holders;
  const offer = yield* memberOffer(first.meaning, first.scope, request);
  const members: Suggestion[][] = [];
  for (const each of others) members.push(yield* memberSuggestions(each.meaning, each.scope, matcher.accepts));
  return { ...offer, suggestions: [...members.flat(), ...offer.suggestions] };
}

/** Inside a mixin template, what the scopes that mix it in declare. */
function* hostSuggestions({ instances, resolver, source, start, matcher }: Request): Work<Suggestion[]> {
  const path = pathAt(resolver.treeOf(source), start);
  const at = path.findLastIndex((node) => node.kind === 'template' && node.isMixin);
  const template = path[at];
  const member = at >= 0 && template.kind === 'template' ? template.members.at(0) : undefined;
  if (!member) return [];
  const hostOf = (inside: Scope): Scope | undefined => enclosing(inside, ({ site }) => site !== undefined);
  const toMember = [...path.slice(0, at + 1), member];
  const { places } = yield* instances.placesOf(source, toMember, ({ scope }) => hostOf(scope) !== undefined);
  const suggestions: Suggestion[][] = [];
  for (const { parent, site = 0 } of places.slice(0, MAX_HOSTS).flatMap(({ scope }) => hostOf(scope) ?? [])) {
    const visible = parent ? yield* listVisibleNames(parent, site, matcher.accepts, 'plain') : [];
    const declared = [...visible.values()].filter(({ isImported }) => !isImported);
    suggestions.push(declared.map(({ overloads }) => suggestionOf(overloads, KEYWORD_RANK - 1)));
  }
  return suggestions.flat();
}

function* scopeOffer(scope: Scope, words: readonly Suggestion[], { resolver, start, matcher }: Request): Work<Offer> {
  const visible = yield* listVisibleNames(scope, start, matcher.accepts, 'plain');
  const suggestions = [...visible.values()].map(({ overloads, depth, isImported }) => {
    const owner = isImported ? OWNER_ORDER.indexOf(resolver.table.ownerOf(overloads[0].path)) : 0;
    return suggestionOf(overloads, (isImported ? KEYWORD_RANK + 1 : 1) + depth * OWNER_ORDER.length + owner);
  });
  return { suggestions: [...words, ...suggestions], importable: { scope, visible } };
}

function* memberOffer(holder: Meaning, scope: Scope, { start, matcher }: Request): Work<Offer> {
  if (holder.kind === 'module')
    return { suggestions: yield* moduleMemberSuggestions(holder.name, scope, matcher.accepts) };
  const members = yield* memberSuggestions(holder, scope, matcher.accepts);
  if (holder.kind === 'type' || holder.kind === 'namespace') return { suggestions: members };
  const visible = yield* listVisibleNames(scope, start, matcher.accepts, 'ufcs');
  const suggestions = [...members, ...(yield* ufcsSuggestions(holder, [...visible.values()], scope, start))];
  return { suggestions, importable: { scope, visible, receiver: holder } };
}

/** The names that an import would bring. It waits for the index only when no visible name starts with the word. */
function* withImports(
  { scope, visible, receiver }: NonNullable<Offer['importable']>,
  offered: readonly Suggestion[],
  { source, start, offset, matcher }: Request,
): Work<Completion> {
  if (matcher.word.length < MIN_LETTERS_FOR_IMPORTS) return { items: [], isIncomplete: true };
  const taken = new Set(offered.map(({ name }) => name));
  const isWanted = (name: string): boolean => matcher.isPrefixOf(name) && !visible.has(name) && !taken.has(name);
  const limit = offered.some(({ name }) => matcher.isPrefixOf(name)) ? 'few' : 'many';
  const { found, isComplete } = yield* importables(scope, isWanted, limit);
  const fitting = (receiver ? yield* callableOn(receiver, found, scope, start, false) : found)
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
    return isUnusable ? [] : { ...suggestionOf(overloads, rank), importFrom: module, importEdit: edit };
  });
  return { items, isIncomplete: !isComplete || fitting.length > MAX_IMPORT_ITEMS };
}

const KEYWORD_RANK = 10_000;
const MAX_HOSTS = 8;
const MIN_LETTERS_FOR_IMPORTS = 2;
const MAX_IMPORT_ITEMS = 50;
