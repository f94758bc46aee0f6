import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { readSarTable } from '../../server/archive/sar';

export const fixture = (name) => path.join(__dirname, '../../fixtures/archives', name);
export const GEO = fs.readFileSync(fixture('geo.sar'));

/** Fails on a read outside the file, which a reader must never ask for. */
export function tableOf(bytes) {
  return readSarTable(bytes.length, (offset, length) => {
    if (offset + length > bytes.length) throw new Error(`read ${offset}+${length} of ${bytes.length} bytes`);
    return bytes.subarray(offset, offset + length);
  });
}

export function unpackSar(bytes) {
  const table = tableOf(bytes);
  if (table.kind === 'invalid') throw new Error(table.reason);
  return Object.fromEntries(
    table.members.map(({ name, offset, length }) => [name, bytes.subarray(offset, offset + length)]),
  );
}

/** Distinct file names, none of which is the folder of another. */
export const memberNames = fc.uniqueArray(
  fc
    .array(fc.string({ unit: fc.constantFrom(...'abZ_- é😀=#'), minLength: 1, maxLength: 4 }), {
      minLength: 1,
      maxLength: 3,
    })
    .map((segments) => `${segments.join('/')}.d`),
  { maxLength: 6 },
);

export function filesIn(folder) {
  const names = fs
    .readdirSync(folder, { recursive: true })
    .filter((name) => fs.lstatSync(path.join(folder, name)).isFile());
  return Object.fromEntries(
    names.map((name) => [name.replaceAll(path.sep, '/'), fs.readFileSync(path.join(folder, name), 'utf8')]),
  );
}
