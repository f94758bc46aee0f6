// V8 checks little of the bytecode that it is given: it takes that of another Node release with the same V8 version, of
// another text of the same length, and damaged bytes, and then crashes. So a saved file holds the bytecode, a label
// that says what made it, and a checksum of both.
import { isAscii } from 'node:buffer';
import fs from 'node:fs';
import nodePath from 'node:path';
import v8 from 'node:v8';
import vm from 'node:vm';
import zlib from 'node:zlib';
import { replaceFile } from './atomic-write';
import { cacheFolder } from './cache-folder';

/**
 * Compiles a bundle from the bytecode beside it, or else from that in the user's cache, which is made on first need.
 * Without a usable cache it compiles the source. Call it before changing any flag of V8.
 */
export function compileBundle(filename: string): vm.Script {
  // Only the pages that are written to cost time, so the bytecode takes those that the text had.
  const room = Buffer.allocUnsafe(ROOM_BYTES);
  const bytes = readInto(room, filename);
  const [source, label] = [bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8'), labelOf(bytes)];
  const cachedData = readBytecode(bytecodeBeside(filename), label, room);
  if (cachedData) return new vm.Script(source, { filename, cachedData });
  try {
    return compileThroughCache(filename, source, label);
  } catch {
    // The cache only saves time.
    return new vm.Script(source, { filename });
  }
}

/** For the build: saves beside the bundle the bytecode of those functions that `script` has run so far. */
export function saveBesideBundle(filename: string, script: vm.Script): void {
  writeBytecode(bytecodeBeside(filename), script, labelOf(fs.readFileSync(filename)));
}

const CHECKSUM_BYTES = 4;
const ROOM_BYTES = 4 * 1024 * 1024;
const MAX_CACHED_FILES = 12;

function compileThroughCache(filename: string, source: string, label: Buffer): vm.Script {
  const folder = cacheFolder('bytecode');
  const path = `${folder}/${nodePath.basename(filename, '.js')}-${crc32(label).toString(16)}.bytecode`;
  // Bytecode is a program, and a cache folder may be shared.
  const isOwn = process.getuid === undefined || fs.statSync(path, { throwIfNoEntry: false })?.uid === process.getuid();
  const cachedData = isOwn ? readBytecode(path, label, Buffer.allocUnsafe(ROOM_BYTES)) : undefined;
  if (cachedData) return new vm.Script(source, { filename, cachedData });

  fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
  fs.accessSync(folder, fs.constants.W_OK);
  const script = compileEveryFunction(filename, source);
  writeBytecode(path, script, label);
  removeOldest(folder);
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

function removeOldest(folder: string): void {
  const files = fs
    .readdirSync(folder)
    .map((name) => ({ path: `${folder}/${name}`, made: fs.lstatSync(`${folder}/${name}`).mtimeMs }))
    .sort((one, other) => other.made - one.made);
  for (const { path } of files.slice(MAX_CACHED_FILES)) fs.rmSync(path, { force: true });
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

function writeBytecode(path: string, script: vm.Script, label: Buffer): void {
  const saved = Buffer.concat([script.createCachedData(), label, Buffer.alloc(CHECKSUM_BYTES)]);
  saved.writeUInt32LE(crc32(saved.subarray(0, -CHECKSUM_BYTES)), saved.length - CHECKSUM_BYTES);
  replaceFile(path, saved, 0o644);
}

function readBytecode(path: string, label: Buffer, room: Buffer): Buffer | undefined {
  try {
    const saved = readInto(room, path);
    const body = saved.subarray(0, -CHECKSUM_BYTES);
    const isUsable = body.subarray(-label.length).equals(label) && crc32(body) === saved.readUInt32LE(body.length);
    return isUsable ? body.subarray(0, -label.length) : undefined;
  } catch {
    return undefined;
  }
}

/** A file that does not come in one read gets memory of its own. */
function readInto(room: Buffer, path: string): Buffer {
  const descriptor = fs.openSync(path, 'r');
  try {
    const length = fs.readSync(descriptor, room);
    return length === fs.fstatSync(descriptor).size ? room.subarray(0, length) : fs.readFileSync(path);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Node has `zlib.crc32` from 20.15 and 22.2 on. Before that, the same number stands near the end of a gzip stream. */
function crc32(bytes: Buffer): number {
  if (typeof zlib.crc32 === 'function') return zlib.crc32(bytes);
  const stream = zlib.gzipSync(bytes, { level: 0, chunkSize: bytes.length + 4096 });
  return stream.readUInt32LE(stream.length - 8);
}
