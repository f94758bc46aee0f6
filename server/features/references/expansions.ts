// A word in the texts of string mixins.
import type { Work } from '../../files/work';
import { isStringMixin, likeliest, lookUp, placeOf, type Expansion, type MixinSite } from '../../semantic';
import { Lexer } from '../../syntax/lexer';
import { pathAt } from '../../syntax/tree/traversal';
import type { Location } from '../../workspace/location';
import { classifyIn } from './classification';
import { templatesAround } from './instances';
import { occurrenceAt, type Occurrence } from './occurrence';
import type { Program } from './program';
import type { RenameGroups } from './rename-groups';
import { visitSites, type WrittenMixin } from './string-mixins';

export interface InExpansions {
  /** The names that are written in a literal, at that place, once for each text that they were copied into. */
  readonly written: Occurrence[];
  /** The names that were put together or got by reflection, at the keyword of their mixin, once for each meaning. */
  readonly computed: Computed[];
  readonly copies: Copy[];
}

export interface Computed extends Occurrence {
  /** A literal has a part in it, so it does not follow a declaration as a reflected name does. */
  readonly isAssembled: boolean;
}

/** A place of the word in a literal that a mixin copied, and that is no name there. */
export interface Copy extends Location {
  /** `text` is a string that no mixin, trait or template takes. `nothing` is a comment, or a piece of a longer name. */
  readonly becomes: 'text' | 'nothing' | 'unknown';
}

/** A function that a text declares is tied to its overloads. */
export function* findInExpansions(
  program: Program,
  word: string,
  mixins: readonly WrittenMixin[],
  groups: RenameGroups,
): Work<InExpansions> {
  const found: InExpansions = { written: [], computed: [], copies: [] };
  for (const mixin of mixins.filter(({ words }) => words.includes(word))) {
    const seen = new Set<string>();
    const visit = ({ expansion, names }: MixinSite): void => {
      const starts = new Set<number>();
      const hasGaps = expansion && (expansion.isPartial || !expansion.tree.isSound);
      for (const { path, scope, place } of names(word)) {
        scope().resolver.begin();
        const meaning = classifyIn(program, path, scope());
        // A gap in the text can make a use read as a declaration, and the word is then left to the search in strings.
        if (meaning && hasGaps && meaning.meant.some(({ generated }) => generated)) continue;
        starts.add(path[path.length - 1].start);
        if (!meaning) continue;
        const isWritten = place.generated === 'literal';
        const occurrence = occurrenceAt(isWritten ? place : mixin, path, meaning);
        if (meaning.isDeclaration && meaning.meant[0].kind === 'function')
          groups.tie([
            ...meaning.meant,
            ...meaning.overridden,
            ...program.describe(likeliest(lookUp(word, scope(), Infinity))),
          ]);
        const key = [
          occurrence.path,
          occurrence.start,
          meaning.isDeclaration,
          meaning.unseen,
          ...meaning.meant.map((each) => each.declaringScope),
        ].join();
        if (seen.has(key)) continue;
        seen.add(key);
        const { start, end } = path[path.length - 1];
        const isAssembled = expansion?.origins.some((origin) => origin.start < end && start < origin.end) ?? false;
        if (isWritten) found.written.push(occurrence);
        else found.computed.push({ ...occurrence, isAssembled });
      }
      if (expansion) for (const copy of copiesIn(expansion, word, starts)) found.copies.push(copy);
    };
    yield* visitSites(program, mixin, visit, (site) => dependsOnInstance(program, site, word));
  }
  return found;
}

function dependsOnInstance(program: Program, site: MixinSite, word: string): boolean {
  const awaitsHost = templatesAround(site.path).some(({ isMixin }) => isMixin);
  for (const { path, scope } of site.names(word))
    if (awaitsHost || classifyIn(program, path, scope())?.unseen) return true;
  return false;
}

function* copiesIn(expansion: Expansion, word: string, names: ReadonlySet<number>): Generator<Copy> {
  const { text, tree } = expansion;
  const lexer = new Lexer(text);
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    const { generated, ...place } = placeOf(expansion, { start: at, end: at + word.length });
    if (generated !== 'literal' || names.has(at)) continue;
    while (lexer.end <= at && lexer.next() !== 'end');
    const nodes = pathAt(tree, at);
    if (lexer.start > at || (lexer.kind === 'identifier' && lexer.word !== word)) {
      yield { ...place, becomes: 'nothing' };
    } else if (lexer.kind === 'identifier') {
      yield { ...place, becomes: nodes.some(({ kind }) => kind === 'moduleName') ? 'nothing' : 'unknown' };
    } else if (!nodes.some(isStringMixin)) {
      const isTaken =
        nodes.slice(-2).some(({ kind }) => kind === 'traits' || kind === 'instance') &&
        lexer.word.length === word.length + 2;
      yield { ...place, becomes: isTaken ? 'unknown' : 'text' };
    }
  }
}
