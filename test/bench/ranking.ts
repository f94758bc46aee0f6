// How often completion has the word that was really written first, and among the first five.
// usage: npm run ranking -- [--count N] [--seed N] [--misses] [--fit] PROJECT...
import path from 'node:path';
import { parseArgs } from 'node:util';
import { completionsAtCuts, LETTERS } from './cuts';
import { fitWeights } from './ranking-fit';

function main() {
  const { values, positionals: folders } = parseArgs({
    allowPositionals: true,
    options: {
      count: { type: 'string', default: '300' },
      seed: { type: 'string', default: '1' },
      misses: { type: 'boolean' },
      fit: { type: 'boolean' },
    },
  });
  const sample = { count: Number(values.count), seed: Number(values.seed) };
  if (folders.length === 0 || !(sample.count > 0) || !Number.isInteger(sample.seed))
    throw new Error('usage: npm run ranking -- [--count N] [--seed N] [--misses] [--fit] PROJECT...');
  printRow(['', 'words', ...LETTERS.flatMap((letters) => [`${letters}: first`, 'in five']), 'offered']);
  const results = [];
  for (const folder of folders) {
    const from = results.length;
    for (const { items, typed, ...result } of completionsAtCuts(folder, sample)) {
      const isRival = ({ name, matchedName = name, importFrom }) =>
        !importFrom && matchedName.startsWith(typed) && name !== typed;
      results.push({ ...result, signals: values.fit && items.map((item) => isRival(item) && item.signals) });
      if (values.misses && result.place !== 0 && result.letters > 1) {
        const first = items.slice(0, 3).map(({ name }) => name);
        console.log(`${result.where} has place ${result.place + 1}, behind ${first.join(' ')}`);
      }
    }
    printShares(path.basename(path.resolve(folder)), results.slice(from));
  }
  for (const group of ['name', 'member', 'keyword', 'all']) {
    printShares(
      group,
      results.filter((result) => group === 'all' || result.group === group),
    );
  }
  if (values.fit) console.log(fitWeights(results));
}

function printShares(label, results) {
  const share = (letters, limit) => {
    const cut = results.filter((result) => result.letters === letters);
    return `${((100 * cut.filter(({ place }) => place >= 0 && place < limit).length) / (cut.length || 1)).toFixed(1)}%`;
  };
  const shares = LETTERS.flatMap((letters) => [share(letters, 1), share(letters, 5)]);
  printRow([
    label,
    String(results.filter(({ letters }) => letters === 1).length),
    ...shares,
    share(LETTERS.at(-1), Infinity),
  ]);
}

function printRow([label, ...cells]) {
  console.log(label.padEnd(16) + cells.map((cell) => cell.padStart(10)).join(''));
}

try {
  main();
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
