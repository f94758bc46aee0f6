// Whole projects: LDC's library, and generated ones.
import assert from 'node:assert';
import fs from 'node:fs';
import path from 'node:path';
import { uriOf } from '../../client-stub/client';
import { ldcLibrary } from '../support/tools';
import { generateProject, moduleName, modulePath } from './generated-project';
import { bareStart, median, memoryOf, report, runCheck, samples, SCRATCH, startServer, timed } from './measure';

export async function checkLibrary() {
  for (const words of [['--modules-only'], []]) {
    const runs = await samples(words.length > 0 ? 5 : 1, () => runCheck(ldcLibrary(), words));
    const label = `${['check', ...words].join(' ')} on LDC's library folder`;
    report(label, median(runs.map(({ time }) => time)), 'ms', `${runs[0].peak.toFixed(0)} MiB`);
  }
}

export async function generated() {
  for (const count of [5000, 50_000]) {
    const folder = path.join(SCRATCH, `generated-${count}`);
    generateProject(folder, count);
    for (const words of [[], ['--modules-only']]) {
      const { time, peak, diagnostics } = runCheck(folder, words);
      assert.equal(diagnostics.filter(({ code }) => code === 'module-name-mismatch').length, count / 500);
      report(`check ${words.join(' ') || '.'} on ${count} modules`, time, 'ms', `${peak.toFixed(0)} MiB`);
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
  report('  all diagnostics about modules', first + indexing, 'ms', `${memoryOf(client).peak.toFixed(0)} MiB`);
  await client.stop();
}

/** Each edit adds or drops a missing import, and one that changes the order in which half the project is loaded. */
export async function importEdit() {
  const folder = path.join(SCRATCH, 'edited');
  generateProject(folder, 50_000);
  const uri = uriOf(modulePath(folder, 20_000));
  const bare = await bareStart();
  for (const [form, settings] of [
    ['loose files', undefined],
    ['-i', { importPaths: ['source'], roots: ['source/app.d'], flags: ['-i'] }],
    ['roots', { importPaths: ['source'], roots: ['source'] }],
  ]) {
    if (settings) fs.writeFileSync(path.join(folder, 'dmodls.json'), JSON.stringify(settings));
    const client = await startServer(folder);
    const text = await client.open(uri);
    await client.until(() => client.diagnostics.has(uriOf(modulePath(folder, 250))), 300_000);
    const has = (code) => client.diagnostics.get(uri)?.some((each) => each.code === code) ?? false;
    const edit = (contents, code, isExpected) =>
      timed(async () => {
        await client.change(uri, contents);
        await client.until(() => has(code) === isExpected, 300_000);
      });
    const imports = (index) => (index % 2 === 0 ? `import ${moduleName(45_000 + index)}, gone${index};` : '');
    const [first, ...times] = await samples(22, (index) =>
      edit(text.replace(';', `;${imports(index)}`), 'import-unresolved', index % 2 === 0),
    );
    const note = `${(median(times) / bare).toFixed(1)} times bare Node, longest ${Math.max(...times).toFixed(0)} ms, first ${first.toFixed(0)} ms`;
    report(`Import edit to new diagnostics among 50000 modules (${form})`, median(times), 'ms', note);
    const keys = await samples(20, (index) =>
      edit(index % 2 === 0 ? `${text}int = ;` : text, 'syntax-error', index % 2 === 0),
    );
    report('  any other keystroke', median(keys), 'ms', 'with the debounce of 20 ms');
    await client.stop();
  }
}
