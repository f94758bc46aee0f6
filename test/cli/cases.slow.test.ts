import fs from 'node:fs';
import path from 'node:path';
import { encodeText } from '../../server/text/encoding';
import { dmodls } from '../support/product';
import { withTool } from '../support/tools';
import { membersOf, writeTree } from '../support/tree';
import { expectAnswers } from './questions';

const FOLDER = path.join(__dirname, '../../fixtures/cases');
const names = fs.readdirSync(FOLDER, { recursive: true }).filter((name) => name.endsWith('.har'));

function encoded(text, form) {
  if (form === 'crlf' || form === 'cr') return text.replaceAll('\n', form === 'cr' ? '\r' : '\r\n');
  return encodeText(text, {
    encoding: form.replace('utf', 'utf-').replace('-bom', ''),
    byteOrderMark: form.endsWith('-bom'),
  });
}

function matches(pattern, { file, line, severity, code, message }) {
  const [place, wantedSeverity, wantedCode, ...words] = pattern.split(' ');
  const [wantedFile, wantedLine = '*'] = place.split(':');
  const pairs = [
    [wantedFile, file],
    [wantedLine, `${line}`],
    [wantedSeverity, severity],
    [wantedCode, code],
  ];
  return pairs.every(([wanted, actual]) => wanted === '*' || wanted === actual) && message.includes(words.join(' '));
}

for (const name of names.sort()) {
  withTool('ldc2')(name, async () => {
    const { 'case.json': description, ...files } = membersOf(fs.readFileSync(path.join(FOLDER, name), 'utf8'));
    const {
      args,
      cwd = '.',
      env = {},
      expect: expected = [],
      forbid,
      binds = {},
      encode = {},
      expand = [],
      ask = [],
    } = JSON.parse(description);
    for (const [file, form] of Object.entries(encode)) files[file] = encoded(files[file], form);
    // dub splits `DFLAGS` at spaces.
    const root = writeTree(files, env.DFLAGS ? 'dmodls-test-' : undefined);
    for (const file of expand) fs.writeFileSync(path.join(root, file), files[file].replaceAll('$CASE', root));
    const folder = path.join(root, cwd);
    const placed = (value) => (value.includes('$CASE') ? value.replaceAll('$CASE', root) : path.join(root, value));
    const variables = Object.fromEntries(Object.entries(env).map(([key, value]) => [key, placed(value)]));
    const run = (command) => dmodls([command, '--format=json', ...args], folder, variables);

    const { status, stdout } = run('check');
    const { diagnostics } = JSON.parse(stdout);
    const fails = expected.some((pattern) => pattern.split(' ')[1] === 'error');
    const forbidden = [...(forbid ?? (expected.length > 0 ? [] : ['* warning *'])), ...(fails ? [] : ['* error *'])];
    expect(expected.filter((pattern) => !diagnostics.some((each) => matches(pattern, each)))).toEqual([]);
    expect(diagnostics.filter((each) => forbidden.some((pattern) => matches(pattern, each)))).toEqual([]);
    expect(status).toBe(fails ? 1 : 0);

    const { imports = [] } = Object.keys(binds).length > 0 ? JSON.parse(run('deps').stdout) : {};
    const bound = imports.map((each) => [
      each.name,
      each.target && path.relative(folder, path.resolve(folder, each.target)),
    ]);
    expect(bound).toEqual(expect.arrayContaining(Object.entries(binds)));
    if (ask.length > 0) await expectAnswers(ask, root, folder, variables);
  });
}
