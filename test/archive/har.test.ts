import fs from 'node:fs';
import fc from 'fast-check';
import { parseHar } from '../../server/archive/har';
import { unpackHar, writeHar } from '../../server/archive/har-bytes';
import { encodeText } from '../../server/text/encoding';
import { fixture, memberNames } from './samples';

function membersOf(text) {
  return parseHar(text).members.map(({ name, isFolder, start, end }) => [
    isFolder ? `${name}/` : name,
    text.slice(start, end),
  ]);
}
const file = (name, contents) => ({ name, isFolder: false, contents: Buffer.from(contents) });
const POST = '--- a.d\nimport b;\n--- b.d\nmodule b;\n';

test('the stored sample opens whole', () => {
  expect(membersOf(fs.readFileSync(fixture('mixed.har'), 'utf8'))).toEqual([
    ['app/main.d', 'import app.util;\r\n--- not a header\r\n'],
    ['app/read me.txt', 'π\n'],
    ['empty/', ''],
    ['app/blank.d', ''],
    ['app/util.d', 'module app.util;'],
  ]);
});

test('offsets are into the text as given', () => {
  expect(parseHar('\ufeff\n--- a.d\nx\n').members).toEqual([
    { name: 'a.d', isFolder: false, headerStart: 2, start: 10, end: 12 },
  ]);
});

test.each([
  ['a byte order mark', `\ufeff${POST}`],
  ['blank lines before it', `\n \t\n${POST}`],
  ['a fence', `\`\`\`\n${POST}\`\`\`\n`],
  ['a fence with a language, and words after it', `\n\`\`\`d\n\n${POST}\`\`\`\nThanks!`],
  ['a tilde fence', `~~~~ har\n${POST}~~~~`],
  ['a fence that is never closed', `\`\`\`d\n${POST}`],
  ['spaces and filler after names', POST.replace('a.d', ' a.d  ').replace('b.d', 'b.d -----')],
  ['names that start with ./', POST.replaceAll('--- ', '--- ./')],
  ['tildes as the delimiter', POST.replaceAll('---', '~~~')],
])('reads the same with %s', (_, text) => {
  expect(membersOf(text)).toEqual(membersOf(POST));
  expect(membersOf(text.replaceAll('\n', '\r\n'))).toEqual(membersOf(POST.replaceAll('\n', '\r\n')));
});

test('a fence or a Ddoc rule inside a member stays there', () => {
  const source = '/**\n```\ncode\n```\n---\ncode\n---\n*/\n';
  expect(membersOf(`\`\`\`\n--- a.d\n${source}\`\`\`\n`)).toEqual([['a.d', source]]);
});

test.each(['{"log": {}}', '\ufeff\n{\n  "log": {}\n}', '{ "log": {} }'])('leaves the HTTP Archive %j alone', (text) => {
  expect(parseHar(text)).toEqual({ kind: 'http-archive' });
});

test.each([
  ['hello\n', 'not a HAR archive', 0],
  ['\0\x01 \x02', 'not a HAR archive', 0],
  ['--- a.d\n--- \n', 'no name', 8],
  ['--- "a.d\n', 'no closing quote', 0],
  ['--- my file.d\n', 'needs double quotes', 0],
  ['--- a.d\n--- ../b.d\n', '".."', 8],
  ['--- /etc/a.d\n', 'absolute', 0],
  [`--- ${'a/'.repeat(100)}b.d`, 'limit of 100 levels', 0],
  ['--- a//b.d\n', '"//"', 0],
  ['--- a.d\n--- a.d\n', 'both are named', 8],
  ['--- a/b.d\n--- a\n', 'both a file and a folder', 10],
  ['--- a/\n\ntext\n', 'cannot have contents', 8],
])('refuses %j', (text, reason, offset) => {
  expect(parseHar(text)).toEqual({ kind: 'invalid', reason: expect.stringContaining(reason), offset });
});

test('unpacks a UTF-16 archive as UTF-8', () => {
  const bytes = encodeText('--- a.d\n// π\n', { encoding: 'utf-16le', byteOrderMark: true });
  expect(unpackHar(bytes).entries).toEqual([file('a.d', '// π\n')]);
});

test('picks a delimiter that starts no line of a member', () => {
  expect(writeHar([file('a.d', 'x --- y\n')]).bytes.toString()).toBe('--- a.d\nx --- y\n');
  expect(writeHar([file('a.d', '--- b\n--1-- c\n')]).bytes.toString()).toBe('--2-- a.d\n--- b\n--1-- c\n');
});

test('says what it cannot represent exactly', () => {
  const wide = encodeText('int b;\n', { encoding: 'utf-16be', byteOrderMark: true });
  const { bytes, changes } = writeHar([file('c.d', 'last'), file('a.d', 'int a;'), file('b.d', wide)]);
  expect(bytes.toString()).toBe('--- a.d\nint a;\n--- b.d\nint b;\n--- c.d\nlast');
  expect(changes).toEqual([expect.stringMatching(/^a.d has no final line/), expect.stringMatching(/^b.d is UTF-16/)]);
  expect(() => writeHar([file('a "b".d', '')])).toThrow('cannot hold the name');
});

test('a member survives a round trip exactly, or is named as changed', () => {
  const piece = fc.constantFrom(
    '--- ',
    '--1-- ',
    '```',
    '\n',
    '\r',
    '\r\n',
    'x',
    '\xe9',
    '\xef\xbb\xbf',
    '\xcf\x80',
    '\0',
  );
  const contents = fc.array(piece).map((pieces) => Buffer.from(pieces.join(''), 'latin1'));
  const archives = memberNames.chain((names) =>
    fc.tuple(...names.map((name) => contents.map((bytes) => file(name, bytes)))),
  );
  fc.assert(
    fc.property(archives, (members) => {
      const { bytes, changes } = writeHar(members);
      const { entries } = unpackHar(bytes);
      expect(entries).toHaveLength(members.length);
      for (const { name, contents } of members) {
        const isExact = entries.find((entry) => entry.name === name).contents.equals(contents);
        expect(changes.some((change) => change.startsWith(`${name} `))).toBe(!isExact);
      }
    }),
    { seed: 1, numRuns: 300 },
  );
});
