// Whole projects: LDC's library, and generated ones.
import assert from 'node:assert';
import fs from 'node:fs';
import path from 'node:path';
import { uriOf } from '../../client-stub/client';
import { declarationOf } from '../../server/syntax/scan/scan';
import { ldcLibrary } from '../support/tools';
import { generateProject, moduleName, modulePath } from './generated-project';
import { median, memoryOf, report, reportInStarts, runCheck, samples, SCRATCH, startServer, timed } from './measure';

export async function checkLibrary() {
  for (const [folder, label, words, count] of [
    [ldcLibrary(), "LDC's library folder", ['--modules-only'], 5],
    [tenLibraries(), 'ten times that', ['--modules-only'], 1],
    [ldcLibrary(), "LDC's library folder", [], 1],
  ]) {
    const runs = await samples(count, () => runCheck(folder, words));
    assert.deepEqual(
      runs[0].diagnostics.filter(({ severity }) => severity === 'error'),
      [],
    );
    const time = median(runs.map((run) => run.time));
    await reportInStarts(`${['check', ...words].join(' ')} on ${label}`, time, `${runs[0].peak.toFixed(0)} MiB`);
  }
}

/** The library, and nine copies of it in packages of their own, whose modules import the first one's. */
function tenLibraries() {
  const folder = path.join(SCRATCH, 'libraries');
  fs.cpSync(ldcLibrary(), folder, { recursive: true });
  for (const name of fs.readdirSync(folder, { recursive: true }).filter((each) => /\.di?$/.test(each))) {
    const text = fs.readFileSync(path.join(folder, name), 'utf8');
    const start = declarationOf({ text })?.start;
    for (let copy = 1; copy < 10 && start !== undefined; copy++) {
      const target = path.join(folder, `copy${copy}`, name);
      fs.mkdirSync(path.dirname(target), { recursive: true });
      fs.writeFileSync(target, `${text.slice(0, start)}copy${copy}.${text.slice(start)}`);
    }
  }
  return folder;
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
    const note = `longest ${Math.max(...times).toFixed(0)} ms, first ${first.toFixed(0)} ms`;
    await reportInStarts(`Import edit to new diagnostics among 50000 modules (${form})`, median(times), note);
    const keys = await samples(20, (index) =>
      edit(index % 2 === 0 ? `${text}int = ;` : text, 'syntax-error', index % 2 === 0),
    );
    report('  any other keystroke', median(keys), 'ms', 'with the debounce of 20 ms');
    await client.stop();
  }
}
