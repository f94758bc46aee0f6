import fc from 'fast-check';
import { readSarTable, writeSar } from '../../server/archive/sar';
import { GEO, memberNames, tableOf, unpackSar } from './samples';

function edited(edit) {
  const bytes = Buffer.from(GEO);
  edit(bytes);
  return bytes;
}
const withWord = (offset, word) => edited((bytes) => bytes.writeUInt32LE(word, offset));
const withFirstName = (name) => edited((bytes) => bytes.write(name, GEO.indexOf('geo/blank.d'), 'latin1'));

test('reads the archive that the compiler wrote', () => {
  const members = unpackSar(GEO);
  expect(Object.entries(members).map(([name, contents]) => `${name} ${contents.length}`)).toEqual([
    'geo/blank.d 0',
    'geo/shapes/circle.d 289',
    'geo/native.c 35',
    'geo/package.d 91',
    'geo/point.d 447',
    'geo/fast.di 44',
  ]);
  expect(members['geo/fast.di'].toString()).toBe('module geo.fast;\n\nfloat roughRoot(float x);\n');
});

test('reads no contents', () => {
  let end = 0;
  readSarTable(GEO.length, (offset, length) => {
    end = Math.max(end, offset + length);
    return GEO.subarray(offset, offset + length);
  });
  expect(end).toBeLessThanOrEqual(GEO.indexOf('/// Circles'));
});

test('big-endian and backslash archives read the same as plain ones', () => {
  const bigEndian = edited((bytes) => bytes.subarray(0, 16 + 6 * 16).swap32());
  const backslashed = edited((bytes) => {
    for (let at = 0x70; at < 0xc3; at++) if (bytes[at] === 0x2f) bytes[at] = 0x5c;
  });
  expect(unpackSar(bigEndian)).toEqual(unpackSar(GEO));
  expect(unpackSar(backslashed)).toEqual(unpackSar(GEO));
});

test('a file of zero bytes has no members', () => {
  expect(tableOf(Buffer.alloc(0))).toEqual({ kind: 'table', members: [] });
});

test.each([
  ['wrong magic number', Buffer.from('PK\x03\x04 a service archive')],
  ['unknown format version 2', withWord(4, 2)],
  ['the table of 6 entries runs past', withWord(8, 0xffff_fff0)],
  ['4294967295 entries are more than the limit', withWord(12, 0xffff_ffff)],
  ['the table of 400000 entries runs past', withWord(12, 400_000)],
  ['the name of entry 1 runs past', withWord(20, 0xffff_ffff)],
  ['the data of entry 2 runs past', withWord(44, 0xffff_ffff)],
  ['entries overlap', withWord(56, GEO.readUInt32LE(40))],
  ['is empty', withWord(20, 0)],
  ['it holds ".."', withFirstName('../')],
  ['it holds ".."', withFirstName('g\\..\\')],
  ['absolute path', withFirstName('/')],
  ['absolute path', withFirstName('C:\\')],
  ['empty part', withFirstName('ge/')],
  ['"\\x1beo/blank.d" is unsafe', withFirstName('\x1b')],
  ['is not UTF-8', withFirstName('\xff')],
  ['both are named "geo/point.d"', withFirstName('geo\\point.d')],
  [
    '"geo/shapes" is both a file and a folder',
    edited((bytes) => (bytes.write('geo/shapes', 0x70), bytes.writeUInt32LE(10, 20))),
  ],
])('refuses: %s', (reason, bytes) => {
  expect(tableOf(bytes)).toEqual({ kind: 'invalid', reason: expect.stringContaining(reason) });
});

test('every truncation is refused as cut short', () => {
  for (let size = 1; size < GEO.length; size++) expect(tableOf(GEO.subarray(0, size)).reason).toContain('cut short');
});

test("writes the compiler's layout", () => {
  // With its members renamed into the order that they are stored in, the sample must come back byte for byte.
  const ordered = edited((bytes) => {
    [0x70, 0x7c, 0x90, 0x9d, 0xab, 0xb7].forEach((name, index) => bytes.write(`${index}`, name));
  });
  const members = Object.entries(unpackSar(ordered)).map(([name, contents]) => ({ name, contents }));
  expect(writeSar(members.reverse())).toEqual(ordered);
});

test('writes nothing that it would not read back', () => {
  const write = (...names) => writeSar(names.map((name) => ({ name, contents: Buffer.alloc(0) })));
  expect(() => write('../a.d')).toThrow('unsafe');
  expect(() => write('a.d', 'a.d')).toThrow('collide');
  expect(() => write('a\\b.d')).toThrow('would be read back as "a/b.d"');
});

test('any members survive a round trip', () => {
  const archives = memberNames.chain((names) =>
    fc.tuple(...names.map((name) => fc.uint8Array().map((bytes) => ({ name, contents: Buffer.from(bytes) })))),
  );
  fc.assert(
    fc.property(archives, (members) => {
      expect(unpackSar(writeSar(members))).toEqual(
        Object.fromEntries(members.map(({ name, contents }) => [name, contents])),
      );
    }),
    { seed: 1 },
  );
});

test('holds 60,000 members', () => {
  const members = Array.from({ length: 60_000 }, (_, index) => ({ name: `p/m${index}.d`, contents: Buffer.of(1) }));
  expect(tableOf(writeSar(members)).members).toHaveLength(60_000);
});
