// What speaks for or against a name at the cursor, and how much. `npm run ranking -- --fit` derives the weights.

/** How strongly each holds. Counts enter by their logarithm. */
export type Signals = Partial<Record<Signal, number>>;
export type Signal = keyof typeof WEIGHTS;

/** What the grammar has at the cursor, where no dot stands before it. */
export type Position = 'declaration' | 'statement' | 'type' | 'expression';

/** What a word can be there. */
// prettier-ignore
export type Role =
  | 'type' | 'value' | 'function' | 'template' | 'module'
  | 'type keyword' | 'value keyword' | 'statement keyword' | 'declaration keyword';

/** The higher, the likelier. One point is a factor of e in the odds. */
export function scoreOf(signals: Signals): number {
  let score = 0;
  for (const signal in signals) score += WEIGHTS[signal as Signal] * (signals[signal as Signal] ?? 0);
  return score;
}

/** Fitted on dub 1.27, libdparse and dlib with `--count 1000 --seed 2`, but for those that ranking-fit.ts holds fixed. */
// prettier-ignore
export const WEIGHTS = {
  // Where a plain name is declared.
  local: 1.6, field: 1.1, ownModule: 0.7, importedByName: 0.4, project: -0.1, dependency: -0.5, library: -1.2, runtime: -1.1,
  initializerField: 5,
  // What follows a dot.
  ownMember: 2.2, inheritedMember: 0, property: 0.8, specificFunction: -1.2, generalFunction: -1.6, projectFunction: 0.6,
  otherSide: -0.5, operator: -2, reflection: -0.3,
  // Its uses: in this file, in those around it, and in the imports of the libraries.
  used: 0.7, usesBefore: -0.3, usesAfter: -0.1, closeBefore: 2.3, closeAfter: 1.8, awaitsUse: 0.2, lastWord: -0.8,
  afterSameToken: 0.8, afterSameTokens: 1.4, nearbyAfterSameToken: 0.7, nearbyAfterSameTokens: 0.8,
  importedElsewhere: 0.3,
  // What the code around expects.
  fitsType: 2.9, fitsName: 0.5, expectedMember: 9, handledCase: -6,
  // The name itself.
  length: -0.1, wholeWord: 2.5, otherCase: -4,
  // What the grammar allows.
  'declaration: type': 0.9, 'declaration: value': -0.8, 'declaration: function': -2, 'declaration: template': 0.2,
  'declaration: module': -0.8, 'declaration: type keyword': 1.2, 'declaration: value keyword': 0.5,
  'declaration: statement keyword': -0.4, 'declaration: declaration keyword': 1.1,
  'statement: type': 0.3, 'statement: value': 0.7, 'statement: function': 0, 'statement: template': -0.7,
  'statement: module': -1.2, 'statement: type keyword': 0.3, 'statement: value keyword': -0.2,
  'statement: statement keyword': 0.5, 'statement: declaration keyword': 0.1,
  'type: type': 1.2, 'type: value': -0.3, 'type: function': -1.6, 'type: template': 1.1,
  'type: module': -0.7, 'type: type keyword': 1.1, 'type: value keyword': -0.5,
  'type: statement keyword': -0.8, 'type: declaration keyword': 0.3,
  'expression: type': 1.3, 'expression: value': 1.7, 'expression: function': 0.2, 'expression: template': 1.3,
  'expression: module': 0.2, 'expression: type keyword': -0.4, 'expression: value keyword': 0.7,
  'expression: statement keyword': -1.7, 'expression: declaration keyword': -1.1,
};
