// Uses that are not understood well enough to be either renamed or left alone.
import type { Work } from '../../files/work';
import { pathsOfWord, resolvePath, scopeOfPath } from '../../semantic';
import { declarationsOf } from '../../syntax/declarations/declarations';
import { treeOf } from '../../syntax/tree-cache';
import { pathAt } from '../../syntax/tree/traversal';
import { touches } from '../../text/span';
import { wordPattern } from '../../text/words';
import type { Location } from '../../workspace/location';
import { mayBeMember, type Unseen } from '../references/classification';
import { isUnitTest, type Declared } from '../references/declared';
import { Importers } from '../references/importers';
import { isGeneric as isInTemplate, type Occurrence } from '../references/occurrence';
import type { Program } from '../references/program';
import { ReferenceSearch } from '../references/search';
import { dependenciesHolding } from './libraries';
import { possibleUse, readOnlyObstacle, type Obstacle, type Plan } from './plan';

/** The uses that may or may not mean what is renamed. */
export function* unresolvedUses(plan: Plan): Work<Obstacle[]> {
  const { search, group, mentions } = plan;
  const found: Obstacle[] = [];
  for (const mention of mentions) {
    const other = mention.meant.find(({ declaringScope }) => !group.has(declaringScope));
    if (other) found.push(possibleUse('the use at @ may as well mean the declaration at @', mention, other));
    if (mention.unseen === 'override' || mention.unseen === 'built-in')
      found.push(possibleUse(CAUSES[mention.unseen], mention));
  }
  const renamed = new Set(mentions);
  const duckTyped = yield* duckTypedUses(plan);
  const foreign = duckTyped.find(({ meant }) => meant.some(({ declaringScope }) => group.has(declaringScope)));
  const readOnly = foreign && readOnlyObstacle(search.program.workspace, foreign, 'used');
  if (readOnly) return [readOnly];
  // An unknown field is too weak a sign, since libraries read fields of their own types through templates all the time.
  const isMethod = plan.declarations.some(({ kind }) => kind === 'function');
  const calls = duckTyped.filter((each) => isMethod && mayBeMember(each) && each.meant.length === 0);
  for (const occurrence of [...search.occurrences, ...calls]) {
    if (!occurrence.unseen || renamed.has(occurrence)) continue;
    if (yield* mayMean(plan, occurrence)) found.push(possibleUse(CAUSES[occurrence.unseen], occurrence));
  }
  return [...found, ...(yield* rivalMembers(search, mentions))];
}

/** Whether a use that is not resolved can be one of the declarations, by its kind and by what is visible from there. */
export function* mayMean(plan: Plan, occurrence: Occurrence): Work<boolean> {
  const { path, isGeneric, unseen } = occurrence;
  const fitting: Declared[] = [];
  for (const declared of reachedAt(plan, occurrence, isGeneric).filter((each) => fits(each, occurrence))) {
    if (!mayBeMember(occurrence) || !(yield* isHiddenInTemplate(plan.search.program, declared))) fitting.push(declared);
  }
  const mayBeGiven = unseen === 'mixin' ? fitting.some(({ isMixable }) => isMixable) : unseen !== 'import';
  return yield* canSee(plan, fitting, path, isGeneric && mayBeGiven);
}

/** The declarations without those of unit tests that do not get there. They get out only through templates, and into no other test. */
export function reachedAt(
  { search, declarations }: Pick<Plan, 'search' | 'declarations'>,
  { path, start }: Location,
  isGeneric: boolean,
): Declared[] {
  const source = declarations.some(({ test }) => test) && search.program.source(path);
  const isInTest = source && pathAt(treeOf(source), start).some(isUnitTest);
  return declarations.filter(
    ({ path: file, test }) => !test || (isGeneric && !isInTest) || (file === path && touches(test, start)),
  );
}

/** Whether code in that file can get at one of the declarations. A template gets at whatever it is given. */
export function* canSee(
  { importers, search: { program } }: Plan,
  declarations: readonly Declared[],
  path: string,
  isGeneric: boolean,
): Work<boolean> {
  if (declarations.some((declared) => declared.path === path)) return true;
  if (declarations.every(({ isPrivate }) => isPrivate)) return false;
  // A unit test can hand its types only to the templates that its module's imports lead to.
  if (declarations.every((declared) => isInPlainTest(program, declared))) {
    const users = new Importers(program, [path]);
    for (const declared of declarations) if (yield* users.includes(declared.path)) return true;
    return false;
  }
  return (isGeneric && importers.isBuiltWith(path)) || (yield* importers.includes(path));
}

/**
 * `a.f` with an unknown `a`, and `f` inside `with (a)`, are taken for the `f` in sight. That holds if no type anywhere
 * has a member of the name that keeps it.
 */
export function* rivalMembers(search: ReferenceSearch, mentions: readonly Occurrence[]): Work<Obstacle[]> {
  const guesses = mentions.filter(mayBeMember);
  if (guesses.length === 0) return [];
  const { program, word } = search;
  const members = [...search.groups.declarationsIn(), ...(yield* declaredElsewhere(program, search))];
  const renamed = new Set(
    mentions.flatMap(({ isDeclaration, meant }) => (isDeclaration ? meant[0].declaringScope : [])),
  );
  return guesses.flatMap((guess) => {
    const rival = reachedAt({ search, declarations: members }, guess, guess.isGeneric || guess.isQuoted).find(
      (declared) =>
        !renamed.has(declared.declaringScope) &&
        !guess.meant.some(({ declaringScope }) => declaringScope === declared.declaringScope) &&
        declared.place === 'member' &&
        fits(declared, guess) &&
        (!declared.isPrivate || declared.path === guess.path),
    );
    const cause = `a type at @ is not known, so \`${word}\` there may as well mean the member at @`;
    return rival ? possibleUse(cause, guess, rival) : [];
  });
}

const CAUSES: Record<Unseen, string> = {
  member: 'the use at @ may mean it, but does not resolve, since a type there is not known',
  'member of a value': 'the use at @ may mean it, but does not resolve, since a type there is not known',
  'member or export': 'the use at @ may mean it, but does not resolve, since what stands before the dot is not known',
  override: 'the method at @ may override one of a base that is not known',
  'built-in': 'the word at @ also means a built-in property',
  argument: 'the named argument at @ may mean it, but does not resolve',
  import: 'the use at @ may mean it, but does not resolve',
  mixin: 'the use at @ may mean it, but does not resolve',
  anything: 'the use at @ may mean it, but does not resolve in its template',
};

function fits(
  { place, kind, mayBeTemplate, isMixable }: Declared,
  { unseen, follower, isGeneric }: Occurrence,
): boolean {
  if (follower === '!' ? !mayBeTemplate : follower && kind === 'enumMember') return false;
  switch (unseen) {
    case 'member':
      return place === 'member';
    case 'member of a value':
      return (
        place === 'member' && kind !== 'enumMember' && kind !== 'enum' && (kind !== 'aggregate' || follower === '(')
      );
    case 'override':
      return place === 'member' && kind === 'function' && isGeneric;
    case 'argument':
      return place === 'parameter' || (place === 'member' && kind === 'variable');
    case 'built-in':
      return false;
    case 'import':
      return place === 'module';
    case 'mixin':
      return place === 'module' || isMixable;
    default:
      return place === 'module' || place === 'member';
  }
}

/** Whether it is declared in a unit test that no template holds, and so has no caller. */
function isInPlainTest(program: Program, { path, test }: Declared): boolean {
  const source = test && program.source(path);
  return !!source && !isInTemplate(pathAt(treeOf(source), test.start + 1));
}

/** An eponymous member hides its siblings from all outside the template, unless that is mixed in. */
function* isHiddenInTemplate(program: Program, { path, start, isMixable, generated }: Declared): Work<boolean> {
  const source = isMixable && !generated && program.source(path);
  if (!source) return false;
  const resolver = program.resolverFor(path);
  const nodes = pathAt(resolver.treeOf(source), start);
  const template = nodes.findLast((node, index) => node.kind === 'template' && index < nodes.length - 2);
  if (template?.kind !== 'template' || template.isMixin) return false;
  const scope = scopeOfPath(resolver, source, nodes.slice(0, -1));
  if (scope.node !== template || !declarationsOf(scope).names.has(template.name.text)) return false;
  const mixin = new RegExp(`\\bmixin\\s[\\s\\w.]{0,200}${wordPattern(template.name.text).source}`, 'u');
  return (yield* program.holding(mixin, ['project'])).length === 0;
}

/** Where the templates of dependencies name such a member of whatever they are given. */
function* duckTypedUses({ search: { program, word, area }, declarations }: Plan): Work<Occurrence[]> {
  if (!declarations.some(({ place }) => place === 'member')) return [];
  const holders = yield* dependenciesHolding(program, new RegExp(`\\.\\s*${wordPattern(word).source}`, 'u'));
  const sources = holders.filter((source) => !area.sources.includes(source));
  const { occurrences } = yield* ReferenceSearch.of(program, word, { sources, within: undefined }, [], false);
  return occurrences;
}

/** The declarations of the word in the files that the search left out, but for those in unit tests. */
function* declaredElsewhere(program: Program, { word, area }: ReferenceSearch): Work<Declared[]> {
  const found: Declared[] = [];
  for (const source of yield* program.holding(wordPattern(word), ['project', 'dependency', 'stdlib'])) {
    if (!area.within && area.sources.includes(source)) continue;
    const resolver = program.resolverFor(source.path);
    for (const path of pathsOfWord(resolver, source, word)) {
      const [parent, name] = path.slice(-2);
      const isInTest = path.some((node) => node.kind === 'specialBlock');
      if (name.kind !== 'name' || parent.kind === 'member' || isInTest) continue;
      if (resolvePath(resolver, source, path)?.isDeclaration)
        found.push(program.declaredAt({ path: source.path, offset: name.start }));
    }
    yield;
  }
  return found;
}
