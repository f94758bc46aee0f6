// The weights under which the words that were really written are likeliest: a conditional logistic regression.
import { WEIGHTS } from '../../server/features/completion/signals';

/** A sample never holds the first three, and too few of the others. */
const FIXED = [
  'wholeWord',
  'otherCase',
  'handledCase',
  'expectedMember',
  'initializerField',
  'dependency',
  'operator',
  'otherSide',
];
const ROUNDS = 250;
const STEP = 0.5;
/** Pulls a weight towards 0 where the sample says little. */
const PENALTY = 0.7;

/** Each result has the `signals` of its items, and the `place` of the right one. */
export function fitWeights(results) {
  const names = Object.keys(WEIGHTS);
  const weights = Float64Array.from(names, (name) => (FIXED.includes(name) ? WEIGHTS[name] : 0));
  const rowOf = (signals) => Object.entries(signals).flatMap(([name, amount]) => [names.indexOf(name), amount]);
  const choices = results
    .filter(({ signals, place }) => signals[place])
    .map(({ signals, place }) => [signals[place], ...signals.filter((each, at) => each && at !== place)].map(rowOf));
  const squares = new Float64Array(names.length);
  for (let round = 0; round < ROUNDS; round++) {
    const slopes = weights.map((weight) => -PENALTY * weight);
    for (const rows of choices) addSlopes(slopes, rows, weights);
    names.forEach((name, at) => {
      squares[at] = 0.9 * squares[at] + slopes[at] ** 2;
      if (!FIXED.includes(name) && squares[at] > 0)
        weights[at] += (STEP * (1 - round / ROUNDS) * slopes[at]) / Math.sqrt(squares[at]);
    });
  }
  return Object.fromEntries(names.map((name, at) => [name, Number(weights[at].toFixed(1))]));
}

/** The first row is the right one. A row holds pairs of a signal's index and its amount. */
function addSlopes(slopes, rows, weights) {
  const odds = rows.map((row) => {
    let score = 0;
    for (let at = 0; at < row.length; at += 2) score += weights[row[at]] * row[at + 1];
    return Math.exp(score);
  });
  const total = odds.reduce((sum, each) => sum + each, 0);
  rows.forEach((row, index) => {
    const error = Number(index === 0) - odds[index] / total;
    for (let at = 0; at < row.length; at += 2) slopes[row[at]] += error * row[at + 1];
  });
}
