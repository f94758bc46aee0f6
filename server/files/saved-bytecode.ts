// V8 checks little of the bytecode that it is given: it takes that of another Node release with the same V8 version, of
// another text of the same length, and damaged bytes, and then crashes. So it is saved with a label and a checksum.
import { isAscii } from 'node:buffer';
import fs from 'node:fs';
import nodePath from 'node:path';
import v8 from 'node:v8';
import vm from 'node:vm';
import { crc32, isOwnFile, readInto, readLabelled, removeOldest, writeLabelled } from './cache-file';
import { cacheFolder } from './cache-folder';
import { finish } from './work';

/**
 * Compiles a bundle from the bytecode beside it, or else from that in the user's cache, which is made on first need.
 * Without a usable cache it compiles the source. Call it before changing any flag of V8. `build` tells
 * this bundle under this Node from any other.
 */
export function compileBundle(filename: string): { script: vm.Script; build: string } {
  // Only the pages that are written to cost time, so the bytecode takes those that the text had.
  const room = Buffer.allocUnsafe(ROOM_BYTES);
  const bytes = readInto(room, filename);
  const [source, label] = [bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8'), labelOf(bytes)];
  const cachedData = readLabelled(bytecodeBeside(filename), label, room);
  const build = crc32(label).toString(16);
  if (cachedData) return { script: new vm.Script(source, { filename, cachedData }), build };
  try {
    return { script: compileThroughCache(filename, source, label, build), build };
  } catch {
    // The cache only saves time.
    return { script: new vm.Script(source, { filename }), build };
  }
}

/** For the build: saves beside the bundle the bytecode of those functions that `script` has run so far. */
export function saveBesideBundle(filename: string, script: vm.Script): void {
  writeLabelled(bytecodeBeside(filename), script.createCachedData(), labelOf(fs.readFileSync(filename)));
}

const ROOM_BYTES = 4 * 1024 * 1024;
const MAX_CACHED_FILES = 12;

function compileThroughCache(filename: string, source: string, label: Buffer, build: string): vm.Script {
  const folder = cacheFolder('bytecode');
  const path = `${folder}/${nodePath.basename(filename, '.js')}-${build}.bytecode`;
  const cachedData = isOwnFile(path) ? readLabelled(path, label, Buffer.allocUnsafe(ROOM_BYTES)) : undefined;
  if (cachedData) return new vm.Script(source, { filename, cachedData });

  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  fs.accessSync(folder, fs.constants.W_OK);
  const script = compileEveryFunction(filename, source);
  writeLabelled(path, script.createCachedData(), label);
  finish(removeOldest(folder, MAX_CACHED_FILES));
  return script;
}

/** What this run happens to call says little about the next. */
function compileEveryFunction(filename: string, source: string): vm.Script {
  v8.setFlagsFromString('--no-lazy');
  try {
    return new vm.Script(source, { filename });
  } finally {
    v8.setFlagsFromString('--lazy');
  }
}

function bytecodeBeside(filename: string): string {
  return filename.replace(/\.js$/, '.bytecode');
}

/** The size of Node's program tells builds of one release apart, and V8's tag covers its flags and the processor. */
function labelOf(bundle: Buffer): Buffer {
  const { versions, platform, arch, execPath } = process;
  const programSize = fs.statSync(execPath, { throwIfNoEntry: false })?.size;
  return Buffer.from(
    JSON.stringify([versions, platform, arch, programSize, v8.cachedDataVersionTag(), bundle.length, crc32(bundle)]),
  );
}
