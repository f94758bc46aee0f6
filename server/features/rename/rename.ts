import type { Work } from '../../files/work';
import { isIdentifier, isKeyword } from '../../syntax/tokens';
import { touches } from '../../text/span';
import { keyOfLocation, type Location } from '../../workspace/location';
import type { Workspace } from '../../workspace/workspace';
import { changeOf, refusal, shownLine, unreadableCaveat, type Change, type Refusal } from '../edits/edit';
import { prepareModuleRename, renameModule } from '../move-modules/rename-module';
import { areaOf } from '../references/area';
import type { Declared } from '../references/declared';
import { Importers } from '../references/importers';
import { Program } from '../references/program';
import { ReferenceSearch } from '../references/search';
import { mixinsFor } from '../references/string-mixins';
import { subjectAt, type Subject } from '../references/subject';
import { collisionsOf } from './collisions';
import { fixedNameReason, inheritedProtocol, missingImplementation, reservedNameReason } from './fixed-names';
import { usesOfLibraryTraits } from './library-traits';
import { moduleClash } from './module-clashes';
import { usesUnderOtherVersions } from './other-versions';
import { doubtFor, obstacle, readOnlyObstacle, refusalFor, type Obstacle, type Plan } from './plan';
import { usesInStrings } from './strings';
import { unresolvedUses } from './unresolved-uses';

export interface Renamable extends Location {
  readonly kind: 'renamable';
  readonly name: string;
}

/** The name that a rename at the cursor would replace. It refuses only what needs no search. Undefined off any name. */
export function prepareRename(workspace: Workspace, path: string, offset: number): Renamable | Refusal | undefined {
  const module = prepareModuleRename(workspace, path, offset);
  if (module)
    return module.kind === 'refusal' ? module : { kind: 'renamable', path, ...module.span, name: module.placeholder };
  const subject = subjectAt(workspace, path, offset);
  if (!subject) return undefined;
  const { start, end, name } = subject;
  return plainRefusalOf(workspace, subject) ?? { kind: 'renamable', path, start, end, name };
}

/** Renames the symbol or module at the cursor, unless that is sure to change the program. Where it may, the change has doubts. */
export function* rename(workspace: Workspace, path: string, offset: number, newName: string): Work<Change | Refusal> {
  yield* verifyFilesAround(workspace, path, offset);
  const moved = yield* renameModule(workspace, path, offset, newName);
  if (moved) return moved;
  const subject = subjectAt(workspace, path, offset);
  if (!subject) return refusal('There is no name at the cursor.');
  const plain = plainRefusalOf(workspace, subject);
  if (plain) return plain;
  if (!isIdentifier(newName)) {
    return refusal(`\`${newName}\` is ${isKeyword(newName) ? 'a keyword' : 'not an identifier'}.`);
  }
  if (newName === subject.name) return changeOf([]);

  const program = yield* Program.around(workspace, path);
  const declared = subject.kind === 'word' ? subject.declared : undefined;
  const search = yield* searchFor(program, subject.name, path, declared);
  const meant = search.occurrenceAt(subject)?.meant.at(0);
  if (!meant) return notFound(subject);
  const group = search.groups.of(meant.declaringScope);
  const declarations = search.groups.declarationsIn(group);
  const plan: Plan = {
    search,
    group,
    declarations,
    mentions: search.occurrences.filter((occurrence) =>
      occurrence.meant.some(({ declaringScope }) => group.has(declaringScope)),
    ),
    importers: new Importers(program, [...new Set(declarations.map((declared) => declared.path))]),
  };
  const obstacles = yield* obstaclesTo(plan, newName);
  const certain = obstacles.find(({ kind }) => kind === 'certain');
  if (certain) return refusalFor(workspace, subject.name, certain);
  const isSeenElsewhere = declarations.some(({ place, isPrivate }) => place !== 'local' && !isPrivate);
  const unread = isSeenElsewhere ? yield* workspace.index.unreadable(path) : [];
  const edits = plan.mentions.map(({ path, start, end }) => ({ path, start, end, text: newName }));
  return changeOf(edits, {
    caveats: [...unread.map((each) => unreadableCaveat(workspace, each)), ...changedTexts(plan)],
    doubts: obstacles.map((each) => doubtFor(workspace, newName, each)),
  });
}

/** A local's extent does not do if a mixin there compiles a literal from outside, which other mixins may use too. */
function* searchFor(
  program: Program,
  word: string,
  origin: string,
  declared: Declared | undefined,
): Work<ReferenceSearch> {
  const area = yield* areaOf(program, word, origin, declared);
  const search = yield* ReferenceSearch.of(program, word, area, yield* mixinsFor(program, area), true);
  const { sources, within } = area;
  const isOutside = ({ path, start }: Location): boolean =>
    !!within && (path !== sources[0].path || !touches(within, start));
  const isShared = search.occurrences.some(
    (each) =>
      each.isQuoted &&
      isOutside(each) &&
      each.meant.some(({ declaringScope }) => declaringScope === declared?.declaringScope),
  );
  return isShared ? yield* searchFor(program, word, origin, declared && { ...declared, extent: undefined }) : search;
}

/** A literal that becomes a name may also become text that the program shows. */
function changedTexts({ search, mentions }: Plan): string[] {
  const texts = new Set(search.copies.filter(({ becomes }) => becomes === 'text').map(keyOfLocation));
  return mentions
    .filter((place) => texts.has(keyOfLocation(place)))
    .map(
      (place) =>
        `The word at ${shownLine(search.program.workspace, place)} also goes into a string, which changes with it.`,
    );
}

/** An edit of a text that is no longer on disk would damage the file, and a watcher may be late. */
function* verifyFilesAround(workspace: Workspace, origin: string, offset: number): Work<void> {
  yield* workspace.projects();
  const subject = subjectAt(workspace, origin, offset);
  if (subject?.kind === 'word' && subject.declared?.place === 'local') return;
  for (const path of (yield* workspace.index.list(origin)).project) {
    workspace.files.verify(path);
    yield;
  }
}

function plainRefusalOf(workspace: Workspace, subject: Subject): Refusal | undefined {
  if (subject.kind === 'module')
    return refusal(`\`${subject.name}\` is a module. Rename it in an import or in its declaration.`);
  if (subject.kind === 'keyword') return refusal(`\`${subject.name}\` is a keyword. Rename its type instead.`);
  if (subject.kind === 'unknown') return notFound(subject);
  const { declared } = subject;
  const obstacle =
    declared &&
    (readOnlyObstacle(workspace, declared, 'declared') ??
      (declared.generated === 'computed' ? generatedObstacle(declared) : undefined) ??
      fixedNameReason(workspace, declared));
  return obstacle && refusalFor(workspace, subject.name, obstacle);
}

function generatedObstacle(declared: Declared): Obstacle {
  return obstacle('its declaration is generated, from what stands at @', declared);
}

function notFound({ name }: Subject): Refusal {
  return refusal(`\`${name}\` cannot be renamed: it is built in, or its declaration is not found.`);
}

function* obstaclesTo(plan: Plan, newName: string): Work<Obstacle[]> {
  const { workspace } = plan.search.program;
  for (const declared of plan.declarations) {
    const verb = declared.kind === 'function' && declared.place === 'member' ? 'overridden' : 'declared';
    const found =
      readOnlyObstacle(workspace, declared, verb) ??
      (declared.generated &&
      ![...plan.mentions, ...plan.search.computed].some((each) => each.isDeclaration && each.meant.includes(declared))
        ? generatedObstacle(declared)
        : undefined) ??
      fixedNameReason(workspace, declared) ??
      reservedNameReason(workspace, declared, newName);
    if (found) return [found];
    yield;
  }
  for (const mention of plan.mentions) {
    const obstacle = readOnlyObstacle(workspace, mention, 'used');
    if (obstacle) return [obstacle];
    yield;
  }
  const certain =
    missingImplementation(plan.declarations) ??
    (yield* inheritedProtocol(plan, newName)) ??
    (yield* moduleClash(plan, newName));
  if (certain) return [certain];
  return [
    ...(yield* unresolvedUses(plan)),
    ...(yield* usesOfLibraryTraits(plan, newName)),
    ...(yield* usesUnderOtherVersions(plan)),
    ...(yield* usesInStrings(plan)),
    ...(yield* collisionsOf(plan, newName)),
  ];
}
