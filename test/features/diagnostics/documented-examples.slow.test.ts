import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { DIAGNOSTIC_CODES } from '../../../server/project/diagnostic-codes';
import { dmodls } from '../../support/product';
import { openProject } from '../../support/project';
import { withTool } from '../../support/tools';
import { writeTree } from '../../support/tree';

const page = fs.readFileSync(path.join(__dirname, '../../../docs/diagnostics.md'), 'utf8');
const examples = [...page.matchAll(/^## (.*)\n[^]*?```har\n([^]*?)```\n\n```console\n([^]*?)```/gm)].map(
  ([, code, har, session]) => ({
    code,
    har: har.replaceAll('␁', '\x01'),
    commands: session
      .split(/^\$ /m)
      .slice(1)
      .map((step) => step.trim().split('\n'))
      .map(([line, ...output]) => ({ words: line.split(' '), output })),
  }),
);

const NEED_LIBRARY = ['name-undefined', 'member-undefined', 'import-unused', 'compiler'];

test('every code has an example', () => {
  expect(examples.map(({ code }) => code).sort()).toEqual(Object.keys(DIAGNOSTIC_CODES).sort());
});

for (const { code, har, commands } of examples) {
  const [check, compile] = commands;
  (NEED_LIBRARY.includes(code) ? withTool('ldc2') : test)(`${code}: dmodls prints what the page shows`, () => {
    expect(check.output[0]).toContain(`[${code}]`);
    if (code === 'stdlib-missing') {
      const [only, ...rest] = openProject(har, { env: {}, systemRoot: writeTree({}) }).diagnostics();
      expect([`main.d:1:1: ${only.severity}: ${only.message} [${only.code}]`, ...rest]).toEqual(check.output);
    } else {
      expect(dmodls(check.words.slice(1), writeTree(har)).stdout.split('\n')).toContain(check.output[0]);
    }
  });
  if (!compile) continue;
  withTool('ldc2')(`${code}: the compiler does what the page shows`, () => {
    const { status, stderr } = spawnSync('ldc2', compile.words.slice(1), { cwd: writeTree(har), encoding: 'utf8' });
    const shown = compile.output.join('\n');
    expect(stderr).toContain(shown);
    expect(status !== 0).toBe(/Error|Cyclic/.test(shown));
  });
}
