import type { Work } from '../../files/work';
import { lastComponentOf } from '../../syntax/dotted-names';
import { scanOf } from '../../syntax/scan/scan';
import { wordPattern } from '../../text/words';
import { compareLocations, declarationLocation, distinctLocations, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { moduleUses, type NamedModule } from '../move-modules/module-uses';
import { locationOfSymbol } from '../navigation/resolution';
import { areaOf } from './area';
import { constructorCalls } from './constructors';
import type { Declared } from './declared';
import { Program } from './program';
import { ReferenceSearch } from './search';
import { mixinsFor, stringsOf } from './string-mixins';
import { subjectAt, type Subject } from './subject';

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
  return distinctLocations([...(includeDeclaration ? declarations : []), ...uses]).sort(compareLocations);
}

interface Mentions {
  readonly declarations: readonly Location[];
  readonly uses: readonly Location[];
}

const NONE: Mentions = { declarations: [], uses: [] };

function* mentionsOf(workspace: Workspace, subject: Subject): Work<Mentions> {
  if (subject.kind === 'unknown') return NONE;
  const program = yield* Program.around(workspace, subject.path);
  if (subject.kind === 'module') {
    const { name, file } = subject;
    if (file === undefined) return NONE;
    const module = { name, path: file };
    const uses = [...(yield* moduleUses(workspace, module)), ...(yield* libraryImports(program, subject.path, module))];
    return { declarations: [declarationLocation(workspace.files, file)], uses };
  }
  if (subject.kind === 'word') return yield* mentionsOfWord(program, subject.name, subject, subject.declared);
  const { symbol } = subject;
  if (symbol?.node.kind === 'function') {
    return { declarations: [locationOfSymbol(symbol)], uses: yield* constructorCalls(program, subject.path, symbol) };
  }
  return symbol ? yield* mentionsOfWord(program, symbol.name.text, subject, program.describe([symbol])[0]) : NONE;
}

/** Who imports a module outside the project. The standard library's modules count only for a question from there. */
function* libraryImports(program: Program, origin: string, { name, path }: NamedModule): Work<Location[]> {
  const owner = program.ownerOf(path) === 'stdlib' ? 'stdlib' : 'dependency';
  const isAsked = owner === 'dependency' || program.ownerOf(origin) === 'stdlib';
  const imports: Location[] = [];
  for (const source of isAsked ? yield* program.holding(wordPattern(lastComponentOf(name)), [owner]) : []) {
    for (const { name: imported, start, end } of scanOf(source).imports) {
      const isMeant = imported === name && program.workspace.tableFor(source.path).resolve(name, source)?.path === path;
      if (isMeant) imports.push({ path: source.path, start, end });
    }
    yield;
  }
  return imports;
}

function* mentionsOfWord(
  program: Program,
  word: string,
  cursor: Location,
  declared: Declared | undefined,
): Work<Mentions> {
  const area = yield* areaOf(program, word, cursor.path, declared);
  const pattern = wordPattern(word);
  const isQuoted = declared?.generated ?? area.sources.some((source) => pattern.test(stringsOf(source)));
  const search = yield* ReferenceSearch.of(program, word, area, isQuoted ? yield* mixinsFor(program, area) : [], false);
  const meant = search.occurrenceAt(cursor)?.meant ?? (declared ? [declared] : []);
  const group = new Set(meant.flatMap(({ declaringScope }) => [...search.groups.of(declaringScope)]));
  const known = search.groups.declarationsIn(group);
  const others = otherOverloads(meant, known);
  const isMeant = ({ declaringScope, signature }: Declared): boolean =>
    group.has(declaringScope) && !others.has(signature);
  return {
    declarations: known.filter(isMeant),
    uses: [...search.occurrences, ...search.computed].filter(
      (occurrence) => !occurrence.isDeclaration && occurrence.meant.some(isMeant),
    ),
  };
}

/** The signatures of the functions that are compiled beside the meant ones. One in another branch is a counterpart. */
function otherOverloads(meant: readonly Declared[], group: readonly Declared[]): Set<string | undefined> {
  const isBeside = (one: Declared, other: Declared): boolean =>
    one.declaringScope === other.declaringScope &&
    (one.branch === other.branch || one.branch === undefined || other.branch === undefined);
  const beside = group.filter((each) => meant.some((one) => one.signature !== undefined && isBeside(one, each)));
  const signatures = new Set(beside.map(({ signature }) => signature));
  for (const { signature } of meant) signatures.delete(signature);
  signatures.delete(undefined);
  return signatures;
}
