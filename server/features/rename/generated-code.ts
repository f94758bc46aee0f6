// What a rename does to the texts of string mixins, beyond the words in literals that it replaces.
import type { Work } from '../../files/work';
import { PLACEHOLDER } from '../../semantic';
import { wordPattern } from '../../text/words';
import { mayBeMember } from '../references/classification';
import type { Occurrence } from '../references/occurrence';
import type { ReferenceSearch } from '../references/search';
import { mixinAt, type WrittenMixin } from '../references/string-mixins';
import type { EditedProgram } from './edited-program';
import { possibleEffect, possibleUse, type Obstacle, type Plan } from './plan';
import { canSee, mayMean } from './unresolved-uses';

/** The mixins that may read otherwise after the rename, each with what it then holds. */
export function* reexpanded({ search }: Plan, edited: EditedProgram): Work<Map<WrittenMixin, WrittenMixin>> {
  const stem = stemOf(search.word);
  const short = new RegExp(`(?:(?<![a-z])${stem}|${stem.replace(/^./, (first) => first.toUpperCase())})(?![a-z])`);
  const mixins = new Map<WrittenMixin, WrittenMixin>();
  for (const mixin of search.mixins) {
    const mayHold = stem.length < 3 ? short.test(mixin.words) : mixin.words.toLowerCase().includes(stem);
    if (!mayHold && !mixin.names.has(edited.newName)) continue;
    const source = edited.program.source(mixin.path);
    const after = source && (yield* mixinAt(edited.program, source, edited.offsetAfter(mixin)));
    if (after) mixins.set(mixin, after);
  }
  return mixins;
}

/** The names that a mixin computes must follow by themselves, and no other that the project relies on may change. `after` is the search for the new name. */
export function* doubtsInMixins(
  plan: Plan,
  edited: EditedProgram,
  mixins: ReadonlyMap<WrittenMixin, WrittenMixin>,
  after: ReferenceSearch,
): Work<Obstacle[]> {
  const { program, word, computed } = plan.search;
  const doubts: Obstacle[] = [];
  for (const [mixin, changed] of mixins) {
    const own = computed.filter(({ path, start }) => path === mixin.path && start === mixin.start);
    const isMeant = own.some(({ meant }) => meant.some(({ declaringScope }) => plan.group.has(declaringScope)));
    const made = after.computed.filter(({ path, start }) => path === changed.path && start === changed.start);
    const follows = made.some(({ meant }) => meant.some(edited.isRenamed));
    if (!mixin.names.has(after.word)) {
      if (made.some((each) => isStray(each, edited)))
        doubts.push(possibleEffect(`the mixin at @ would use the new name for something else too`, mixin));
      for (const use of made.some(({ isDeclaration }) => isDeclaration) ? usesOfGenerated(plan, own) : [])
        doubts.push(possibleUse('the use at @ means what the mixin at @ declares after it', use, mixin));
    }
    // Of a mixin with more instances than are searched, the one with a reflected name may be missed the second time.
    const isKept = changed.isComplete || changed.names.has(word) || own.some(({ isAssembled }) => isAssembled);
    if (isMeant && !follows && isKept)
      doubts.push(possibleEffect('the mixin at @ puts the name together, and would keep the old one', mixin));
    if (follows && !isMeant && mixin.names.has(after.word))
      doubts.push(possibleEffect(`it would capture the \`${after.word}\` that the mixin at @ makes`, mixin));
    for (const use of isMeant || follows ? [] : own) {
      if (use.unseen && (yield* mayMean(plan, use)))
        doubts.push(possibleEffect(`the mixin at @ makes a \`${word}\` that may mean it, but does not resolve`, mixin));
    }
    for (const name of mixin.names) {
      if (name === word || changed.names.has(name) || name.includes(PLACEHOLDER)) continue;
      // Two searches that are cut short see different instances, so only a name that is made of the word is a sign.
      if (!mixin.isComplete && !changed.isComplete && !name.toLowerCase().includes(stemOf(word))) continue;
      const isStillMade = [...mixins.values()].some(({ names }) => names.has(name));
      if (isStillMade || (yield* program.holding(wordPattern(name), ['project'])).length > 0)
        doubts.push(possibleEffect(`the mixin at @ would no longer make the name \`${name}\``, mixin));
    }
  }
  return [...doubts, ...(yield* namesPutTogether(plan))];
}

/** A generator may put more around a name, change its case or strip its underscores. */
function stemOf(word: string): string {
  return word.replace(/^(?:m?_+)|_+$/g, '').toLowerCase();
}

/** Whether a computed use of the new name finds nothing, or something that was there before. */
function isStray(use: Occurrence, { isRenamed }: EditedProgram): boolean {
  const isUnknown = mayBeMember(use) || use.unseen === 'argument';
  return !use.isDeclaration && !isUnknown && !use.meant.some((each) => isRenamed(each) || each.generated);
}

/** The written uses of what the computed names declare. */
function usesOfGenerated({ search, mentions }: Plan, computed: readonly Occurrence[]): Occurrence[] {
  const declared = computed.flatMap(({ isDeclaration, meant }) => (isDeclaration ? meant : []));
  return search.occurrences.filter(
    (use) => use.meant.some((each) => declared.includes(each)) && !mentions.includes(use),
  );
}

/** Where only a part of a name is known, as in `"get" ~ name`, the whole or the missing part may be the renamed word. */
function* namesPutTogether(plan: Plan): Work<Obstacle[]> {
  const { program, word, mixins } = plan.search;
  const doubts: Obstacle[] = [];
  const reflected = plan.declarations.filter(({ extent }) => !extent);
  for (const mixin of mixins.filter(({ isComplete }) => !isComplete)) {
    if (mixin.importsText && (yield* canSee(plan, plan.declarations, mixin.path, false)))
      doubts.push(possibleEffect('it may be named in the text that the mixin at @ imports, which is not known', mixin));
    for (const name of mixin.names) {
      const parts = name.split(PLACEHOLDER);
      if (parts.length < 2 || parts.join('') === '') continue;
      const [prefix, suffix] = [parts[0], parts[parts.length - 1]];
      // One known letter, as in `"a" ~ row ~ column`, fits too many names to be a sign.
      const isWhole = !/^\p{L}$/u.test(parts.join('')) && new RegExp(`^${parts.join('.+')}$`).test(word);
      if (isWhole && (yield* canSee(plan, plan.declarations, mixin.path, true)))
        doubts.push(
          possibleEffect(
            `the mixin at @ makes a name of the form \`${parts.join('…')}\`, which may be this one`,
            mixin,
          ),
        );
      const made = prefix + word + suffix;
      if (parts.length > 2 || !(yield* canSee(plan, reflected, mixin.path, true)) || reflected.length === 0) continue;
      if ((yield* program.holding(wordPattern(made), ['project'])).length > 0)
        doubts.push(possibleEffect(`the mixin at @ may make \`${made}\` of this name`, mixin));
    }
  }
  return doubts;
}
