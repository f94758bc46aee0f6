// Whole projects: LDC's library, and generated ones.
import assert from 'node:assert';
import path from 'node:path';
import { uriOf } from '../../client-stub/client';
import { ldcLibrary } from '../support/tools';
import { generateProject, modulePath } from './generated-project';
import { median, memoryOf, report, runCheck, samples, SCRATCH, startServer, timed } from './measure';

export async function checkLibrary() {
  const runs = await samples(5, () => runCheck(ldcLibrary()));
  report("check on LDC's library folder", median(runs.map(({ time }) => time)), 'ms', `${runs[0].peak.toFixed(0)} MiB`);
}

export async function generated() {
  for (const count of [5000, 50_000]) {
    const folder = path.join(SCRATCH, `generated-${count}`);
    generateProject(folder, count);
    for (const words of [[], ['-Isource', '-i', 'source/app.d']]) {
      const runs = await samples(3, () => runCheck(folder, words));
      assert.equal(runs[0].diagnostics.filter(({ code }) => code === 'module-name-mismatch').length, count / 500);
      report(
        `check ${words.join(' ') || '.'} on ${count} modules`,
        median(runs.map(({ time }) => time)),
        'ms',
        `${runs[0].peak.toFixed(0)} MiB`,
      );
    }
    if (count === 50_000) await serveGenerated(folder);
  }
}

async function serveGenerated(folder) {
  const uri = uriOf(modulePath(folder, 0));
  let client;
  const ask = async () =>
    assert.equal((await client.definition(uri, { line: 1, character: 15 }))[0].uri, uriOf(modulePath(folder, 1)));
  const first = await timed(async () => {
    client = await startServer(folder);
    await client.open(uri);
    await ask();
  });
  report('The server on 50000 modules: start to first definition', first, 'ms');

  const waits = [];
  const indexing = await timed(async () => {
    while (!client.diagnostics.has(uriOf(modulePath(folder, 250)))) {
      waits.push(await timed(ask));
      await new Promise((resolve) => setTimeout(resolve, 25));
    }
  });
  report(
    '  longest wait of a request behind indexing',
    Math.max(...waits),
    'ms',
    `median ${median(waits).toFixed(1)} ms`,
  );
  report('  all diagnostics', first + indexing, 'ms', `${memoryOf(client).peak.toFixed(0)} MiB`);
  await client.stop();
}
