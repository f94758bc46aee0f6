import type { SourceFile } from '../../files/source-file';
import type { Work } from '../../files/work';
import { enclosing, evaluate, indexImports, Instances, listExports } from '../../semantic';
import {
  listInitializerFields,
  listVisibleNames,
  meaningsThroughInstances,
  scopeAt,
  scopesAround,
} from '../../semantic';
import { valueOf, type Meaning, type Resolver, type Scope, type VisibleName } from '../../semantic';
import type { Expression } from '../../syntax/tree/nodes';
import { pathAt } from '../../syntax/tree/traversal';
import { readOnlyReason } from '../../workspace/ownership';
import type { Workspace } from '../../workspace/workspace';
import type { TextEdit } from '../edits/edit';
import { importEdit } from '../edits/import-edit';
import { withKindsOfAliases } from './alias-kinds';
import { cursorContextOf, startOfWord, type CursorContext } from './cursor-context';
import { pathBefore } from './cursor-path';
import { expectedMemberSuggestions } from './enum-members';
import { importSuggestionsAt, type ImportPlace } from './import-items';
import { memberSuggestions, moduleMemberSuggestions, ufcsSuggestions } from './member-names';
import { declarationSuggestions, importSuggestions, ownersIn } from './module-names';
import { ranked } from './ranking';
import { internalsFor } from './runtime-internals';
import type { Signal } from './signals';
import { suggestionOf, type Suggestion } from './suggestion';
import { surroundingsOf } from './surroundings';
import { WordMatcher } from './word-matcher';
import { argumentSuggestions, attributeSuggestions, keywordSuggestions, labelSuggestions } from './words';

export interface Completion {
  /** What is typed of the word. */
  readonly word: string;
  /** Best first. Each name replaces the word that ends at the cursor. */
  readonly items: readonly CompletionItem[];
  /** A longer word may bring further items. */
  readonly isIncomplete: boolean;
}

export interface CompletionItem extends Suggestion {
  /** The module of `missingImport`, and the edit that adds it. */
  readonly importFrom?: string;
  readonly importEdit?: TextEdit;
}

export const MAX_ITEMS = 1000;

/** The words that can complete the one before the cursor: those that start like it, and hold its letters in order. */
export function* completion(workspace: Workspace, path: string, offset: number): Work<Completion> {
  const source = workspace.files.source(path);
  if (!source) return { word: '', items: [], isIncomplete: false };
  const instances = new Instances(workspace, { followsGuesses: true });
  const resolver = instances.resolverFor(path);
  const start = startOfWord(source.text, offset);
  const word = source.text.slice(start, offset);
  const matcher = new WordMatcher(word);
  const request = { instances, resolver, source, start, offset, matcher };
  const context = cursorContextOf(source.text, resolver.treeOf(source), { start, end: offset });
  const { suggestions, scope, importable } = yield* offerFor(context, request);
  if (!scope) return { word, ...capped(ranked(suggestions, matcher), resolver.moduleScope(source)) };

  const around = yield* surroundingsOf(context, source, start, scope);
  const expected = context.kind === 'member' ? [] : expectedMemberSuggestions(around, scope, start, matcher);
  const isInternal = internalsFor(scope, word);
  const visible = ranked([...expected, ...suggestions.filter((each) => !isInternal(each))], matcher, around);
  const mayEdit = !readOnlyReason(workspace, path);
  const offered = new Set(visible.map(({ name }) => name));
  const isTaken = (name: string): boolean => offered.has(name) || (importable?.visible.has(name) ?? false);
  const place = importable && mayEdit && { scope: importable.scope, start, isTaken, receiver: importable.receiver };
  const further = place ? yield* importSuggestionsAt(place, matcher, around) : undefined;
  const looseFrom = visible.findLastIndex(({ name, matchedName = name }) => matcher.isPrefixOf(matchedName)) + 1;
  const all = visible.toSpliced(looseFrom, 0, ...(further?.suggestions.filter((each) => !isInternal(each)) ?? []));
  const { items, isIncomplete } = capped(all, scope);
  return {
    word,
    items: items.flatMap((each) => (!each.missingImport ? each : mayEdit ? withImport(each, request) : [])),
    // Which part of `Color.red` an editor must match depends on the word.
    isIncomplete: isIncomplete || expected.length > 0 || (further?.isIncomplete ?? false),
  };
}

function capped(suggestions: readonly Suggestion[], scope: Scope): Omit<Completion, 'word'> {
  return {
    items: withKindsOfAliases(suggestions.slice(0, MAX_ITEMS), scope),
    isIncomplete: suggestions.length > MAX_ITEMS,
  };
}

/** None if the import has no place. */
function withImport(suggestion: Suggestion, { source, start, offset }: Request): CompletionItem[] {
  const { module = '', name } = suggestion.missingImport ?? {};
  const edit = importEdit(source, module, name, start);
  const isUsable = edit && (edit.end <= start || edit.start > offset);
  return isUsable ? [{ ...suggestion, importFrom: module, importEdit: edit }] : [];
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
  /** Present where the word is a name of the program, which its surroundings tell something about. */
  readonly scope?: Scope;
  /** Present where a name that is not imported yet could stand. */
  readonly importable?: Pick<ImportPlace, 'scope' | 'receiver'> & {
    readonly visible: ReadonlyMap<string, VisibleName>;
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
    return { suggestions: [...found.values()].map((overloads) => suggestionOf(overloads, {})) };
  }
  yield* indexImports(scope);
  return { ...(yield* nameOffer(context, scope, request)), scope };
}

function* nameOffer(context: CursorContext, scope: Scope, request: Request): Work<Offer> {
  if (context.kind === 'attribute') return yield* scopeOffer(scope, attributeSuggestions(), request);
  if (context.kind === 'field') {
    const fields = listInitializerFields(context.path, scope).map((field, index) =>
      suggestionOf([field], { initializerField: 1 }, index),
    );
    return yield* scopeOffer(scope, [...fields, ...keywordSuggestions()], request);
  }
  if (context.kind !== 'member') {
    const { suggestions, importable } = yield* scopeOffer(scope, keywordSuggestions(), request);
    return { suggestions: [...suggestions, ...(yield* hostSuggestions(request))], importable };
  }
  if (!context.object) return yield* scopeOffer(request.resolver.moduleScope(request.source), [], request);
  return yield* objectOffer(context.object, scope, request);
}

/** Where the object's type depends on a template parameter, the members that it has in any instance. */
function* objectOffer(object: Expression, scope: Scope, request: Request): Work<Offer> {
  const { instances, resolver, source, matcher } = request;
  const holderIn = (each: Scope): Meaning => valueOf(evaluate(object, each));
  const holder = holderIn(scope);
  const path = holder.kind === 'unknown' ? pathBefore(resolver.treeOf(source), object.end) : [];
  const toObject = path.slice(0, path.indexOf(object) + 1);
  const holders = toObject.length > 0 ? yield* meaningsThroughInstances(instances, source, toObject, holderIn) : [];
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
    suggestions.push(declared.map(({ overloads }) => suggestionOf(overloads, { field: 1 })));
  }
  return suggestions.flat();
}

function* scopeOffer(scope: Scope, words: readonly Suggestion[], request: Request): Work<Offer> {
  const { resolver, source, start, matcher } = request;
  const visible = yield* listVisibleNames(scope, start, matcher.accepts, 'plain');
  const moduleDepth = scopesAround(scope, start).length - 1;
  const [ownerOf, runtime] = [ownersIn(resolver.table), resolver.table.find('object')];
  const homeOf = ({ overloads: [{ kind, path }], depth, isImported }: VisibleName): Signal => {
    if (isImported) return path === runtime ? 'runtime' : HOMES[ownerOf(path)];
    if (kind === 'field' || kind === 'method') return 'field';
    return path !== source.path ? 'importedByName' : depth < moduleDepth && kind !== 'module' ? 'local' : 'ownModule';
  };
  const suggestions = [...visible.values()].map((each) =>
    suggestionOf(each.overloads, { [homeOf(each)]: 1 }, each.depth),
  );
  return { suggestions: [...words, ...suggestions], importable: { scope, visible } };
}

function* memberOffer(holder: Meaning, scope: Scope, { start, matcher }: Request): Work<Offer> {
  if (holder.kind === 'module')
    return { suggestions: yield* moduleMemberSuggestions(holder.name, scope, matcher.accepts) };
  const members = yield* memberSuggestions(holder, scope, matcher.accepts);
  if (holder.kind === 'type' || holder.kind === 'namespace') return { suggestions: members };
  const visible = yield* listVisibleNames(scope, start, matcher.accepts, 'ufcs');
  const suggestions = [...members, ...(yield* ufcsSuggestions(holder, visible, scope, start, matcher.word === ''))];
  return { suggestions, importable: { scope, visible, receiver: holder } };
}

const HOMES = { project: 'project', dependency: 'dependency', stdlib: 'library' } as const;
const MAX_HOSTS = 8;
