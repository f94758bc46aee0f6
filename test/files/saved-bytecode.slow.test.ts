import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { version } from '../../package.json';
import { BIN } from '../support/product';
import { writeTree } from '../support/tree';

/** A copy of the built command line, with an empty cache. */
function installation() {
  const names = ['dmodls.js', 'cli.js', 'cli.bytecode'];
  const root = writeTree(Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(BIN, '..', name))])));
  // Reports whether V8 was given bytecode and took it. `PRETEND` is code that makes this Node look like another.
  fs.writeFileSync(
    `${root}/observe.js`,
    `const vm = require('vm');
    vm.Script = class extends vm.Script {
      runInThisContext() {
        process.stderr.write({ false: 'bytecode', true: 'rejected', undefined: 'source' }[this.cachedDataRejected]);
        return super.runInThisContext();
      }
    };
    eval(process.env.PRETEND);`,
  );
  const cache = `${root}/cache/dmodls/bytecode`;
  return {
    root,
    cached: () => (fs.existsSync(cache) ? fs.readdirSync(cache).map((name) => `${cache}/${name}`) : []),
    start(env = {}, expected = version) {
      const { status, stdout, stderr } = spawnSync(process.execPath, ['-r', './observe.js', 'dmodls.js', '--version'], {
        cwd: root,
        env: { ...process.env, XDG_CACHE_HOME: `${root}/cache`, ...env },
        encoding: 'utf8',
      });
      expect([status, stdout]).toEqual([0, `${expected}\n`]);
      return stderr;
    },
  };
}

const change = (file, how) => fs.writeFileSync(file, how(fs.readFileSync(file)));
const OTHER_RELEASE = { PRETEND: 'Object.defineProperty(process.versions, "node", { value: "20.0.1" })' };

test("the build's bytecode is used, and no cache is made", () => {
  const { start, cached } = installation();
  expect([start(), cached()]).toEqual(['bytecode', []]);
});

test('a Node without zlib.crc32 comes to the same checksums', () => {
  expect(installation().start({ PRETEND: 'delete require("zlib").crc32' })).toBe('bytecode');
});

test.each([
  ['release', OTHER_RELEASE],
  ['processor', { PRETEND: 'Object.defineProperty(process, "arch", { value: "other" })' }],
  ['set of V8 flags', { NODE_OPTIONS: '--max-old-space-size=999' }],
])('another %s gets bytecode of its own', (_, env) => {
  const { start, cached } = installation();
  expect([start(env), start(env), cached().length]).toEqual(['source', 'bytecode', 1]);
});

test('a bundle that changed and kept its length is not run from the old bytecode', () => {
  const { root, start } = installation();
  const other = version.replace(/\d/g, '9');
  change(`${root}/cli.js`, (bytes) => bytes.toString().replaceAll(`"${version}"`, `"${other}"`));
  expect([start({}, other), start({}, other)]).toEqual(['source', 'bytecode']);
});

test.each([
  ['overwritten in part', (bytes) => bytes.fill(0xff, 5000, 9000)],
  ['cut short', (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ['empty', () => ''],
  ['something else', (bytes) => zlib.gzipSync(bytes.subarray(0, 100))],
])('bytecode that is %s is made anew', (_, damage) => {
  const { root, start, cached } = installation();
  change(`${root}/cli.bytecode`, damage);
  expect(start()).toBe('source');
  change(cached()[0], damage);
  expect([start(), start()]).toEqual(['source', 'bytecode']);
});

test('a cache that cannot be written is harmless', () => {
  const { root, start } = installation();
  expect(start({ ...OTHER_RELEASE, XDG_CACHE_HOME: `${root}/cli.js` })).toBe('source');
});

test("another user's bytecode is not run", () => {
  const { start } = installation();
  const env = { PRETEND: `${OTHER_RELEASE.PRETEND}; process.getuid = () => -2` };
  expect([start(env), start(env)]).toEqual(['source', 'source']);
});

test('the cache keeps only its newest files', () => {
  const { root, start, cached } = installation();
  fs.mkdirSync(`${root}/cache/dmodls/bytecode`, { recursive: true });
  for (let index = 0; index < 20; index++) fs.writeFileSync(`${root}/cache/dmodls/bytecode/${index}.bytecode`, '');
  expect([start(OTHER_RELEASE), start(OTHER_RELEASE), cached().length]).toEqual(['source', 'bytecode', 12]);
});
