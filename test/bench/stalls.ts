// First requests, and requests beside background work: on dub's sources, on ten copies of them, and on std/conv.d.
import assert from 'node:assert';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { uriOf } from '../../client-stub/client';
import { positionOf } from '../support/positions';
import { ldcLibrary } from '../support/tools';
import { dubCheckout } from './dub-checkout';
import { median, memoryOf, report, reportInStarts, samples, SCRATCH, startServer, timed } from './measure';

const MISTAKE = 'import std.stdio;\nvoid main()\n{\n    int count;\n    writeln(cuont);\n}\n';
const LAST_FILE = 'zzz.d';

export async function firstDiagnostics() {
  for (const { folder, label, first } of dubAtTwoSizes()) {
    const large = path.join(first, 'dub.d');
    const withMistake = (mistake) =>
      fs.readFileSync(large, 'utf8').replace('auto generator = createProjectGenerator(', `${mistake}; $&`);
    for (const [what, file, text, wanted] of [
      ['undefined name in a script beside', path.join(folder, 'script.d'), MISTAKE, 'name-undefined'],
      ['syntax error in dub.d of', large, withMistake('int = 1'), 'syntax-error'],
      ['undefined name in dub.d of', large, withMistake('misspelt()'), 'name-undefined'],
    ]) {
      const uri = uriOf(file);
      const times = await samples(5, async () => {
        let client;
        const time = await timed(async () => {
          client = await startServer(folder);
          await client.open(uri, text);
          await client.until(() => client.diagnostics.get(uri)?.some(({ code }) => code === wanted), 120_000);
        });
        await client.stop();
        return time;
      });
      await reportInStarts(`Start to first ${what} ${label}`, median(times));
    }
  }
}

/** The diagnostics of the project are still being found then. */
export async function completionInProject() {
  for (const { folder, label, first } of dubAtTwoSizes()) {
    const uri = uriOf(path.join(first, 'semver.d'));
    const times = await samples(3, async () => {
      const client = await startServer(folder);
      const text = `${await client.open(uri)}\nauto typed = thisPro;\n`;
      await sleep(3000);
      await client.change(uri, text);
      const params = { textDocument: { uri }, position: positionOf(text, 'thisPro;', 7) };
      let list;
      const time = await timed(async () => (list = await client.request('textDocument/completion', params)));
      await client.stop();
      const isWhole = list.items.some((item) => item.label === 'thisProcessID');
      assert(isWhole || list.isIncomplete);
      return { time, isWhole };
    });
    const note = times.every(({ isWhole }) => isWhole) ? '' : 'a partial list';
    await reportInStarts(`First completion in ${label}, 3 s after start`, median(times.map(({ time }) => time)), note);
  }
}

export async function references() {
  for (const { folder, label, first } of dubAtTwoSizes()) {
    const uri = uriOf(path.join(first, 'dependency.d'));
    const runs = await samples(3, async () => {
      const client = await startServer(folder);
      const position = positionOf(await client.open(uri), 'struct Dependency', 8);
      const params = { textDocument: { uri }, position, context: { includeDeclaration: true } };
      const ask = () =>
        timed(async () => assert((await client.request('textDocument/references', params)).length > 200));
      const [once, ...again] = await samples(4, ask);
      await client.stop();
      return [once, median(again)];
    });
    await reportInStarts(`References of Dependency in ${label}, first`, median(runs.map(([once]) => once)));
    await reportInStarts('  repeated', median(runs.map(([, again]) => again)));
  }
}

export async function backgroundWork() {
  for (const { folder, label, first, last } of dubAtTwoSizes()) {
    const uri = uriOf(path.join(first, 'dependency.d'));
    const client = await startServer(folder);
    const position = positionOf(await client.open(uri), 'struct Dependency', 8);
    const ask = async () => assert.equal((await client.definition(uri, position)).length, 1);
    await ask();
    const waits = [];
    const all = await timed(async () => {
      while (!client.diagnostics.get(uriOf(path.join(last, LAST_FILE)))?.length) {
        waits.push(await timed(ask));
        await sleep(25);
      }
    });
    report(
      `Longest wait behind the diagnostics of ${label}`,
      Math.max(...waits),
      'ms',
      `median ${median(waits).toFixed(1)} ms`,
    );
    report('  all diagnostics', all, 'ms', `${memoryOf(client).peak.toFixed(0)} MiB`);
    await client.stop();
  }
}

export async function semanticTokens() {
  const original = fs.readFileSync(path.join(ldcLibrary(), 'std/conv.d'), 'utf8');
  const copies = Array.from(
    { length: 9 },
    (_, index) => `struct Copy${index} {\n${original.replace(/^module .*/m, '')}}\n`,
  );
  for (const [label, text] of [
    ['std/conv.d', original],
    ['ten times std/conv.d', original + copies.join('')],
  ]) {
    const folder = fs.mkdtempSync(path.join(SCRATCH, 'tokens-'));
    fs.writeFileSync(path.join(folder, 'conv.d'), text.replace('module std.conv', 'module conv'));
    const uri = uriOf(path.join(folder, 'conv.d'));
    const client = await startServer(folder, TOKEN_CLIENT);
    const start = positionOf(await client.open(uri), 'enum sSmallest');
    const range = { start: { line: start.line - 30, character: 0 }, end: { line: start.line + 30, character: 0 } };
    const [first, ...times] = await samples(21, async (index) => {
      await client.change(uri, `int typed${index}; `, { start, end: start });
      const time = await timed(async () => {
        const { data } = await client.request('textDocument/semanticTokens/range', { textDocument: { uri }, range });
        assert(data.length > 100);
      });
      await sleep(50);
      return time;
    });
    await reportInStarts(
      `Tokens of 60 lines of ${label} after a keystroke`,
      median(times),
      `first ${first.toFixed(0)} ms`,
    );
    await client.stop();
  }
}

const TOKEN_CLIENT = {
  textDocument: {
    semanticTokens: { requests: { range: true }, tokenTypes: [], tokenModifiers: [], formats: ['relative'] },
  },
};

let projects;

/**
 * dub as it is, and with nine more copies of its package under other names, which all use the first one's `Dependency`.
 * A script with a mistake lies beside the recipe, and the file that is checked last has one too.
 */
function dubAtTwoSizes() {
  const checkout = dubCheckout();
  return (projects ??= (checkout ? [1, 10] : []).map((size) => {
    const folder = path.join(SCRATCH, `dub-${size}`);
    fs.cpSync(checkout, folder, { recursive: true, filter: (name) => path.basename(name) !== '.git' });
    const first = path.join(folder, 'source/dub');
    const names = fs.readdirSync(first, { recursive: true }).filter((name) => name.endsWith('.d'));
    for (let copy = 1; copy < size; copy++) {
      for (const name of names.filter((each) => each !== 'dependency.d')) {
        const target = path.join(`${first}${copy}`, name);
        const text = fs.readFileSync(path.join(first, name), 'utf8');
        fs.mkdirSync(path.dirname(target), { recursive: true });
        fs.writeFileSync(target, text.replace(/(\b(?:module|import)\s+dub)(?=\.(?!dependency\b))/g, `$1${copy}`));
      }
    }
    const last = path.join(folder, 'source');
    fs.writeFileSync(path.join(last, LAST_FILE), 'module zzz;\nint last = missing;\n');
    fs.writeFileSync(path.join(folder, 'script.d'), MISTAKE);
    return { folder, first, last, label: size === 1 ? 'dub' : 'ten times dub' };
  }));
}
