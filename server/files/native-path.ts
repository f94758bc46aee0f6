// On Unix a file name is any bytes. Node decodes names, arguments and the working folder as UTF-8, with U+FFFD for what
// is not, and such a string names no file.
import fs from 'node:fs';

export interface NativePath {
  /** What to hand to the system. It is the string itself where that is exact. */
  readonly path: string | Buffer;
  /** Several names on the way decode alike, and `path` takes the first. */
  readonly isAmbiguous: boolean;
}

/** Finds the bytes that a path was decoded from, by listing the folder above each name that holds U+FFFD. */
export function nativePathOf(path: string): NativePath {
  if (!path.includes('\ufffd') || process.platform === 'win32') return { path, isAmbiguous: false };
  let bytes = Buffer.alloc(0);
  let isAmbiguous = false;
  for (const [index, name] of path.split('/').entries()) {
    const folder = index === 0 ? bytes : Buffer.concat([bytes, Buffer.from('/')]);
    const matches = name.includes('\ufffd') ? namesIn(folder).filter((each) => each.toString() === name) : [];
    isAmbiguous ||= matches.length > 1;
    bytes = Buffer.concat([folder, matches[0] ?? Buffer.from(name)]);
  }
  return { path: bytes.equals(Buffer.from(path)) ? path : bytes, isAmbiguous };
}

/** Whether the string is the true name of its file, so that it can be written to, stored or handed to another program. */
export function isExactPath(path: string): boolean {
  const native = nativePathOf(path);
  return native.path === path && !native.isAmbiguous;
}

function namesIn(folder: Buffer): Buffer[] {
  try {
    return fs.readdirSync(folder.length > 0 ? folder : '.', 'buffer');
  } catch {
    // The caller's own use of the path fails for the same cause.
    return [];
  }
}
