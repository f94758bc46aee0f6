// What the check for undefined names costs.
import assert from 'node:assert';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { uriOf } from '../../client-stub/client';
import { positionOf } from '../support/positions';
import { ldcLibrary } from '../support/tools';
import { dubCheckout } from './dub-checkout';
import { median, report, runCheck, samples, startServer, timed } from './measure';

export function undefinedName() {
  return typeInto(ldcLibrary(), 'std/getopt.d', 'GetoptResult rslt;');
}

export async function checkDub() {
  const folder = dubCheckout();
  if (!folder) return;
  const files = fs.readdirSync(path.join(folder, 'source'), { recursive: true }).filter((name) => name.endsWith('.d'));
  const words = ['-unittest', '-d-version=DubUseCurl', '-Isource', ...files.map((name) => `source/${name}`)];
  const compile = () => assert.equal(spawnSync('ldc2', ['-o-', ...words], { cwd: folder }).status, 0);
  const check = (...options) => {
    const { time, diagnostics } = runCheck(folder, [...options, ...words]);
    assert(diagnostics.every(({ severity }) => severity !== 'error'));
    return time;
  };
  const runs = await samples(5, async () => [await timed(compile), check(), check('--modules-only')]);
  const [compiler, whole, modulesOnly] = [0, 1, 2].map((column) => median(runs.map((run) => run[column])));
  report('ldc2 -o- -unittest on dub', compiler, 'ms');
  report('check on the same files', whole, 'ms', `${(whole / compiler).toFixed(2)} of the compiler's time`);
  report('  with --modules-only', modulesOnly, 'ms');
  await typeInto(folder, 'source/dub/dub.d', 'auto generator = createProjectGenerator(');
}

/** Makes and removes an undefined name before the statement that starts with `anchor`, then outside all functions. */
async function typeInto(folder, name, anchor) {
  const uri = uriOf(path.resolve(folder, name));
  const client = await startServer(path.resolve(folder));
  const text = await client.open(uri);
  await client.until(() => client.diagnostics.has(uri));
  const hasError = () => client.diagnostics.get(uri).some(({ message }) => message.includes('`misspelt`'));
  const lineCount = text.split('\n').length;
  const typed = 'enum probe = misspelt;';
  for (const [place, start] of [
    ['a function', positionOf(text, anchor)],
    ['a declaration', { line: lineCount - 1, character: 0 }],
  ]) {
    const times = await samples(40, (index) =>
      timed(async () => {
        const breaks = index % 2 === 0;
        const end = { ...start, character: start.character + (breaks ? 0 : typed.length) };
        await client.change(uri, breaks ? typed : '', { start, end });
        await client.until(() => hasError() === breaks);
      }),
    );
    report(
      `Undefined name in ${place} of ${name}`,
      median(times),
      'ms',
      `${lineCount} lines, with the debounce of 20 ms`,
    );
  }
  await client.stop();
}
