// One small program that imports four packages of Phobos, as an editor uses it.
import assert from 'node:assert';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { uriOf } from '../../client-stub/client';
import { positionOf } from '../support/positions';
import { ldcLibrary } from '../support/tools';
import { bareStart, BIN, median, memoryOf, quantile, report, samples, SCRATCH, startServer } from './measure';
import { childEnvironment, reportInStarts, timed } from './measure';

const PROGRAM = `import std.algorithm;
import std.array;
import std.conv;
import std.stdio;

void main()
{
    auto words = "a b c".split(" ");
    writeln(words.map!(word => word.length).sum.to!string);
    stdout.flush();
}
`;
const NAMES = ['std.stdio', 'split', 'writeln', 'map!', 'sum', 'to!', 'stdout', 'flush', 'words.'];

function project(name, text = PROGRAM) {
  const folder = path.join(SCRATCH, name);
  fs.mkdirSync(path.join(folder, 'source'), { recursive: true });
  fs.writeFileSync(path.join(folder, 'dub.json'), JSON.stringify({ name, importPaths: ['source', 'lib'] }));
  fs.mkdirSync(path.join(folder, 'lib'));
  fs.writeFileSync(path.join(folder, 'source/app.d'), text);
  return { folder, uri: uriOf(path.join(folder, 'source/app.d')) };
}

export async function firstDefinition() {
  const [plain, packed] = [project('plain'), project('packed')];
  spawnSync(process.execPath, [
    BIN,
    'archive',
    'create',
    path.join(ldcLibrary(), 'std'),
    '-o',
    path.join(packed.folder, 'lib/std.sar'),
  ]);
  const rows = [
    ['folder', plain, '/std/stdio.d'],
    ['std.sar', packed, '/std.sar/std/stdio.d'],
  ].flatMap(([label, { folder, uri }, ending]) =>
    [
      ['std.stdio', undefined, 'empty'],
      ['writeln', undefined, 'empty'],
      ['writeln', childEnvironment(), 'warm'],
    ].map(([name, env, cache]) => ({
      what: `Start to definition of ${name} (${label}, ${cache} cache)`,
      async measure() {
        let client;
        const time = await timed(async () => {
          client = await startServer(folder, {}, env);
          await client.open(uri);
          assert((await client.definition(uri, positionOf(PROGRAM, name, 5)))[0].uri.endsWith(ending));
        });
        await client.stop();
        return time;
      },
    })),
  );
  // They take turns, since a machine's speed drifts by more than the rows differ.
  const rounds = await samples(21, async () => [
    await bareStart(3),
    ...(await samples(rows.length, (row) => rows[row].measure())),
  ]);
  const [bare, ...times] = rounds[0].map((_, column) => median(rounds.map((round) => round[column])));
  report('Bare Node start', bare, 'ms');
  rows.forEach(({ what }, row) => report(what, times[row], 'ms', `${(times[row] / bare).toFixed(1)} N`));
}

export async function warmAnswers() {
  const { folder, uri } = project('warm');
  const client = await startServer(folder);
  await client.open(uri);
  const positions = NAMES.map((name) => positionOf(PROGRAM, name, name === 'std.stdio' ? 5 : 1));
  for (const method of ['definition', 'hover']) {
    const ask = async (index) => {
      const answer = await client[method](uri, positions[index % positions.length]);
      assert(answer && answer.length !== 0);
    };
    await samples(positions.length, ask);
    const times = await samples(500, (index) => timed(() => ask(index)));
    report(`Warm ${method}, median`, median(times), 'ms', `p95 ${quantile(times, 0.95).toFixed(1)} ms`);
  }
  report('Peak memory after those', memoryOf(client).peak, 'MiB');

  const edit = async (index) => {
    await client.change(uri, `${PROGRAM}int edited${index};\n`);
    await client.definition(uri, positions[index % positions.length]);
  };
  await samples(2000, edit);
  const early = memoryOf(client).now;
  await samples(10_000, edit);
  report(
    'Memory after 10,000 further edits, each with a definition',
    memoryOf(client).now,
    'MiB',
    `${early.toFixed(0)} MiB before`,
  );
  await client.stop();
}

export async function completion() {
  const text = (typed) => `import std;\nvoid main()\n{\n    int[] numbers; string title;\n    ${typed}\n}\n`;
  const { folder, uri } = project('completion', text(''));
  const client = await startServer(folder);
  await client.open(uri);
  const keystrokes = ['writeln', 'numbers.filter', 'title.toUpper', 'stdout.flush'].flatMap((line) =>
    [...line].map((_, index) => line.slice(0, index + 1)),
  );
  const complete = async (index) => {
    const typed = keystrokes[index % keystrokes.length];
    await client.change(uri, text(typed));
    const position = { line: 4, character: 4 + typed.length };
    return timed(async () =>
      assert((await client.request('textDocument/completion', { textDocument: { uri }, position })).items.length > 0),
    );
  };
  const first = await complete(0);
  const times = await samples(10 * keystrokes.length, complete);
  report(
    'Completion while typing in a file that imports std, median',
    median(times),
    'ms',
    `p95 ${quantile(times, 0.95).toFixed(0)} ms, first ${first.toFixed(0)} ms`,
  );
  report('Peak memory after that', memoryOf(client).peak, 'MiB');
  await client.stop();
}

/** Each from a server of its own. */
export async function firstCompletions() {
  const text = (typed) => PROGRAM.replace('stdout.flush();', typed);
  const { folder, uri } = project('first-completion', text(''));
  const complete = async (client, typed) => {
    await client.change(uri, text(typed));
    const position = { line: 9, character: 4 + typed.length };
    let list;
    const time = await timed(
      async () => (list = await client.request('textDocument/completion', { textDocument: { uri }, position })),
    );
    return { time, list };
  };
  const usedCache = childEnvironment();
  for (const [label, pause, typed, wanted, env] of [
    ['First completion that offers imports, 3 s after start', 3000, 'thisPro', 'thisProcessID'],
    ['The same at once', 0, 'thisPro', 'thisProcessID'],
    ['The same 3 s after start, warm cache', 3000, 'thisPro', 'thisProcessID', usedCache],
    ['The same at once, warm cache', 0, 'thisPro', 'thisProcessID', usedCache],
    ['First completion of `words.`, 3 s after start', 3000, 'words.', 'filter'],
  ]) {
    const runs = await samples(3, async () => {
      const client = await startServer(folder, {}, env);
      await client.open(uri);
      await new Promise((resolve) => setTimeout(resolve, pause));
      const { time, list } = await complete(client, typed);
      const isWhole = list.items.some((item) => item.label === wanted);
      assert(isWhole || list.isIncomplete);
      const again = await samples(pause > 0 ? 20 : 1, async () => (await complete(client, typed)).time);
      const { peak } = memoryOf(client);
      await client.stop();
      return { time, again: median(again), peak, isWhole };
    });
    const [time, again, peak] = ['time', 'again', 'peak'].map((key) => median(runs.map((run) => run[key])));
    const note = `then ${again.toFixed(0)} ms; peak ${peak.toFixed(0)} MiB`;
    await reportInStarts(label, time, runs.every(({ isWhole }) => isWhole) ? note : `${note}; a partial list`);
  }
}

export async function keystroke() {
  const file = path.join(ldcLibrary(), 'std/datetime/systime.d');
  const uri = uriOf(file);
  const client = await startServer(ldcLibrary());
  const text = await client.open(uri);
  await client.until(() => client.diagnostics.has(uri));
  const start = positionOf(text, 'return SysTime(');
  const hasError = () => client.diagnostics.get(uri).some(({ code }) => code === 'syntax-error');
  const times = await samples(40, (index) =>
    timed(async () => {
      const breaks = index % 2 === 0;
      await client.change(uri, breaks ? ')' : '', {
        start,
        end: { ...start, character: start.character + (breaks ? 0 : 1) },
      });
      await client.until(() => hasError() === breaks);
    }),
  );
  report('Keystroke to new diagnostics in std/datetime/systime.d', median(times), 'ms', 'with the debounce of 20 ms');
  report('Peak memory with all of the library as the project', memoryOf(client).peak, 'MiB');
  await client.stop();
}
