import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { unpackHar } from '../../server/archive/har-bytes';
import { fixture, GEO, tableOf } from './samples';

const settings = { seed: 1, numRuns: Number(process.env.FUZZ_RUNS ?? 1000) };

/** `sample` with a few pieces overwritten, inserted or removed, within its first `reach` bytes. */
function mutations(sample, reach, shifts) {
  const piece = fc.oneof(
    fc.uint8Array({ minLength: 1, maxLength: 4 }),
    fc
      .constantFrom('\0\0\0\0', '\xff\xff\xff\xff', '../', '/', '\\', '"', '\n', '\r', ' ', '### ', '```\n')
      .map((text) => Buffer.from(text, 'latin1')),
  );
  const edit = fc.record({ at: fc.nat(reach), piece, removed: shifts ? fc.nat(8) : fc.constant(undefined) });
  return fc
    .array(edit, { minLength: 1, maxLength: 4 })
    .map((edits) =>
      edits.reduce(
        (bytes, { at, piece, removed = piece.length }) =>
          Buffer.concat([bytes.subarray(0, at), piece, bytes.subarray(at + removed)]),
        sample,
      ),
    );
}

const isOneLine = (reason) => /^\P{Cc}+$/u.test(reason);
const staysInside = ({ name }) => path.posix.join('/folder', name) === `/folder/${name}` && !name.includes('\\');

test('a mutated .sar gives safe members or a one-line refusal', () => {
  fc.assert(
    fc.property(mutations(GEO, GEO.indexOf('/// Circles'), false), (bytes) => {
      const table = tableOf(bytes);
      if (table.kind === 'invalid') return isOneLine(table.reason);
      const total = table.members.reduce((sum, { length }) => sum + length, 0);
      return (
        total <= bytes.length &&
        table.members.every((member) => staysInside(member) && member.offset + member.length <= bytes.length)
      );
    }),
    settings,
  );
});

test('a mutated .har gives safe members or a one-line refusal', () => {
  const sample = fs.readFileSync(fixture('mixed.har'));
  fc.assert(
    fc.property(mutations(sample, sample.length, true), (bytes) => {
      const unpacked = unpackHar(bytes);
      return unpacked.kind === 'invalid' ? isOneLine(unpacked.reason) : unpacked.entries.every(staysInside);
    }),
    settings,
  );
});
