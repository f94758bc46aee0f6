// Scores definitions against the compiler's answers, over stdio, and times definition and hover.
// usage: npm run accuracy [-- [--checkouts FOLDER] [--kinds KIND,…] [--misses]]
import fs from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { uriOf } from '../../client-stub/client';
import { fitsLibrary, outcomeOf, readSample } from '../semantic/sample';
import { ldcLibrary } from '../support/tools';
import { bareStart, median, memoryOf, quantile, startServer, timed } from './measure';

const OUTCOMES = ['first', 'listed', 'wrong', 'none'];
const PROJECTS = ['arsd', 'libdparse', 'mir-core', 'unit-threaded'];

async function main() {
  const { checkouts, kinds, misses } = parseArgs({
    options: { checkouts: { type: 'string' }, kinds: { type: 'string' }, misses: { type: 'boolean' } },
  }).values;
  const library = ldcLibrary();
  const samples = [
    { sample: 'phobos', root: library },
    { sample: 'hard/phobos', root: library },
    ...(checkouts ? PROJECTS : []).map((name) => ({ sample: `hard/${name}`, root: path.resolve(checkouts, name) })),
  ].map((each) => ({ ...each, uses: readSample(each.sample) }));
  for (const { sample, root, uses } of samples) {
    if (!fitsLibrary(uses, root))
      throw new Error(`${root} is not the release that ${sample}.tsv is of; see fixtures/definitions/README.md.`);
  }

  const hard = [];
  for (const { sample, root, uses } of samples) {
    const chosen = uses.filter(({ kind }) => kinds?.split(',').includes(kind) ?? true);
    if (chosen.length === 0) continue;
    const { results, peak } = await ask(chosen, fs.realpathSync(root), library);
    console.log(`\n${sample}.tsv`);
    if (misses) results.filter(({ outcome }) => outcome !== 'first').forEach(printMiss);
    printTable(results);
    printTimes(results, await bareStart());
    console.log(`peak memory: ${peak.toFixed(0)} MiB`);
    if (sample.startsWith('hard/')) hard.push(...results);
  }
  if (!checkouts) return;
  console.log('\nhard/*.tsv');
  printTable(hard);
}

/** Puts the uses to one server. A target in the standard library starts with `stdlib/`, or with nothing in its own sample. */
async function ask(uses, root, library) {
  const placeOf = (target) =>
    target.startsWith('stdlib/') ? path.join(library, target.slice(7)) : path.join(root, target);
  const client = await startServer(root);
  const results = [];
  for (const name of new Set(uses.map((use) => use.name))) {
    const uri = uriOf(path.join(root, name));
    await client.open(uri);
    for (const use of uses.filter((each) => each.name === name)) {
      let found;
      const definition = await timed(async () => (found = await client.definition(uri, use.position)));
      const hover = await timed(() => client.hover(uri, use.position));
      const answers = found.map(({ uri, range }) => `${fileURLToPath(uri)}:${range.start.line + 1}`);
      const outcome = outcomeOf(answers, use.targets.map(placeOf));
      results.push({ ...use, answers, outcome, times: { definition, hover } });
    }
    await client.close(uri);
  }
  const { peak } = memoryOf(client);
  await client.stop();
  return { results, peak };
}

function printMiss({ outcome, name, position, word, answers, targets }) {
  console.log(`${outcome} ${name}:${position.line + 1} ${word}: got ${answers.join()}; wanted ${targets.join()}`);
}

function printTable(results) {
  console.log(['kind', 'uses', ...OUTCOMES].map((cell) => cell.padStart(10)).join(''));
  for (const kind of [...new Set(results.map((result) => result.kind))].sort().concat('all')) {
    const rows = results.filter((result) => kind === 'all' || result.kind === kind);
    const shares = OUTCOMES.map((each) => (100 * rows.filter(({ outcome }) => outcome === each).length) / rows.length);
    const cells = [kind, String(rows.length), ...shares.map((share) => `${share.toFixed(1)}%`)];
    console.log(cells.map((cell) => cell.padStart(10)).join(''));
  }
}

function printTimes(results, start) {
  const shown = (time) => `${time.toFixed(1)} ms (${(time / start).toFixed(2)} N)`;
  for (const request of ['definition', 'hover']) {
    const values = results.map(({ times }) => times[request]);
    const [middle, high, most] = [median(values), quantile(values, 0.95), quantile(values, 1)].map(shown);
    console.log(`${request}: median ${middle}, p95 ${high}, slowest ${most}`);
  }
}

main().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
