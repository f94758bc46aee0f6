import type { Work } from '../../files/work';
import { lastComponentOf } from '../../syntax/dotted-names';
import { scanOf } from '../../syntax/scan/scan';
import { declarationLocation, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { moduleUses, type NamedModule } from '../move-modules/module-uses';
import { locationOfSymbol } from '../navigation/resolution';
import { areaOf } from './area';
import { constructorCalls } from './constructors';
import { Corpus, wordPattern } from './corpus';
import { declaredOf, type Declared } from './declared';
import { subjectAt, type Subject } from './subject';
import { Survey } from './survey';

/** Where the symbol or module at the cursor is named, by file and position. A use that may mean it is listed too. */
export function* references(
  workspace: Workspace,
  path: string,
  offset: number,
  includeDeclaration: boolean,
): Work<Location[]> {
  yield* workspace.projects();
  const subject = subjectAt(workspace, path, offset);
  const { declarations, uses } = subject ? yield* mentionsOf(workspace, subject) : NONE;
  const found = [...(includeDeclaration ? declarations : []), ...uses];
  return found
    .map(({ path, start, end }) => ({ path, start, end }))
    .sort((one, other) => (one.path === other.path ? one.start - other.start : one.path < other.path ? -1 : 1));
}

interface Mentions {
  readonly declarations: readonly Location[];
  readonly uses: readonly Location[];
}

const NONE: Mentions = { declarations: [], uses: [] };

function* mentionsOf(workspace: Workspace, subject: Subject): Work<Mentions> {
  if (subject.kind === 'unknown') return NONE;
  const corpus = yield* Corpus.around(workspace, subject.path);
  if (subject.kind === 'module') {
    const { name, file } = subject;
    if (file === undefined) return NONE;
    const module = { name, path: file };
    const uses = [...(yield* moduleUses(workspace, module)), ...(yield* libraryImports(corpus, subject.path, module))];
    return { declarations: [declarationLocation(workspace.files, file)], uses };
  }
  if (subject.kind === 'word') return yield* mentionsOfWord(corpus, subject.name, subject, subject.declared);
  const { symbol } = subject;
  if (symbol?.node.kind === 'function') {
    return { declarations: [locationOfSymbol(symbol)], uses: yield* constructorCalls(corpus, subject.path, symbol) };
  }
  return symbol ? yield* mentionsOfWord(corpus, symbol.name.text, subject, declaredOf(symbol)) : NONE;
}

/** Who imports a module outside the project. The standard library's modules count only for a question from there. */
function* libraryImports(corpus: Corpus, origin: string, { name, path }: NamedModule): Work<Location[]> {
  const owner = corpus.ownerOf(path) === 'stdlib' ? 'stdlib' : 'dependency';
  const isAsked = owner === 'dependency' || corpus.ownerOf(origin) === 'stdlib';
  const imports: Location[] = [];
  for (const source of isAsked ? yield* corpus.holding(wordPattern(lastComponentOf(name)), [owner]) : []) {
    for (const { name: imported, start, end } of scanOf(source).imports) {
      const isMeant = imported === name && corpus.workspace.tableFor(source.path).resolve(name, source)?.path === path;
      if (isMeant) imports.push({ path: source.path, start, end });
    }
    yield;
  }
  return imports;
}

function* mentionsOfWord(
  corpus: Corpus,
  word: string,
  cursor: Location,
  likeliest: Declared | undefined,
): Work<Mentions> {
  const survey = yield* Survey.of(corpus, word, yield* areaOf(corpus, word, cursor.path, likeliest), true);
  const meant = survey.sightingAt(cursor)?.meant ?? (likeliest ? [likeliest] : []);
  const family = new Set(meant.flatMap(({ home }) => [...survey.families.of(home)]));
  const known = survey.families.declarationsIn(family);
  const others = otherOverloads(meant, known);
  const isMeant = ({ home, signature }: Declared): boolean => family.has(home) && !others.has(signature);
  return {
    declarations: known.filter(isMeant),
    uses: survey.sightings.filter((sighting) => !sighting.isDeclaration && sighting.meant.some(isMeant)),
  };
}

/** The signatures of the functions that are compiled beside the meant ones. One in another branch is a counterpart. */
function otherOverloads(meant: readonly Declared[], family: readonly Declared[]): Set<string | undefined> {
  const isBeside = (one: Declared, other: Declared): boolean =>
    one.home === other.home && (one.branch === other.branch || one.branch === undefined || other.branch === undefined);
  const beside = family.filter((each) => meant.some((one) => one.signature !== undefined && isBeside(one, each)));
  const signatures = new Set(beside.map(({ signature }) => signature));
  for (const { signature } of meant) signatures.delete(signature);
  signatures.delete(undefined);
  return signatures;
}
