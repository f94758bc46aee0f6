// Scores definitions against the compiler's answers, over stdio, and times definition and hover.
// usage: npm run accuracy [-- --misses]
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { uriOf } from '../../client-stub/client';
import { fitsLibrary, outcomeOf, readSample } from '../semantic/sample';
import { ldcLibrary } from '../support/tools';
import { median, memoryOf, quantile, startServer, timed } from './measure';

const OUTCOMES = ['first', 'listed', 'wrong', 'none'];

async function main() {
  const library = ldcLibrary();
  const uses = readSample();
  if (!fitsLibrary(uses, library)) throw new Error(`The sample is of LDC 1.30's Phobos, and ${library} is another.`);
  const client = await startServer(library);
  const results = [];
  const times = { definition: [], hover: [] };
  for (const name of new Set(uses.map((use) => use.name))) {
    const uri = uriOf(path.join(library, name));
    await client.open(uri);
    for (const use of uses.filter((each) => each.name === name)) {
      let found;
      times.definition.push(await timed(async () => (found = await client.definition(uri, use.position))));
      times.hover.push(await timed(() => client.hover(uri, use.position)));
      const answers = found.map(
        ({ uri, range }) => `${path.relative(library, fileURLToPath(uri))}:${range.start.line + 1}`,
      );
      results.push({ ...use, answers, outcome: outcomeOf(answers, use.targets) });
    }
    await client.close(uri);
  }
  const { peak } = memoryOf(client);
  await client.stop();

  if (process.argv.includes('--misses')) results.filter(({ outcome }) => outcome !== 'first').forEach(printMiss);
  printTable(results);
  for (const [request, values] of Object.entries(times)) {
    console.log(`${request}: median ${median(values).toFixed(1)} ms, p95 ${quantile(values, 0.95).toFixed(1)} ms`);
  }
  console.log(`peak memory: ${peak.toFixed(0)} MiB`);
}

function printMiss({ outcome, name, position, word, answers, targets }) {
  console.log(`${outcome} ${name}:${position.line + 1} ${word}: got ${answers.join()}; wanted ${targets.join()}`);
}

function printTable(results) {
  console.log(['kind', 'uses', ...OUTCOMES].map((cell) => cell.padStart(9)).join(''));
  for (const kind of [...new Set(results.map((result) => result.kind))].sort().concat('all')) {
    const rows = results.filter((result) => kind === 'all' || result.kind === kind);
    const shares = OUTCOMES.map((each) => (100 * rows.filter(({ outcome }) => outcome === each).length) / rows.length);
    const cells = [kind, String(rows.length), ...shares.map((share) => `${share.toFixed(1)}%`)];
    console.log(cells.map((cell) => cell.padStart(9)).join(''));
  }
}

main().catch((error) => {
  console.error(error.message);
  process.exit(1);
});
