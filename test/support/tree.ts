import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { writeSar } from '../../server/archive/sar';

const made = [];
process.on('exit', removeTrees);
if (typeof afterAll === 'function') afterAll(removeTrees);

/** The members of HAR text (`--- name` lines), by name. The text may be indented as a whole. */
export function membersOf(har) {
  const indent = /^[ \t]*(?=--- )/m.exec(har)?.[0] ?? '';
  const parts = har
    .replace(new RegExp(`^${indent}`, 'gm'), '')
    .replace(/ +$/, '')
    .split(/^--- (.*)\n/m);
  const files = {};
  for (let index = 1; index < parts.length; index += 2) files[parts[index]] = parts[index + 1];
  return files;
}

/** Writes HAR text or a name-to-contents object into a new folder, which is removed after the test file. */
export function writeTree(files, prefix = 'dmodls test-') {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), prefix)));
  made.push(root);
  writeInto(root, files);
  return root;
}

/** A path that runs through `x.sar/` becomes a member of that archive, which is replaced as a whole. */
export function writeInto(root, files) {
  const archives = new Map();
  const write = (name, contents) => {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), contents);
  };
  for (const [name, contents] of Object.entries(typeof files === 'string' ? membersOf(files) : files)) {
    const [, archive, member] = /^(.*?\.sar)\/(.+)$/.exec(name) ?? [];
    if (!archive) write(name, contents);
    else archives.set(archive, [...(archives.get(archive) ?? []), { name: member, contents: Buffer.from(contents) }]);
  }
  for (const [name, members] of archives) write(name, writeSar(members));
}

export function removeTrees() {
  for (const root of made.splice(0)) fs.rmSync(root, { recursive: true, force: true });
}
