// A path is absolute and uses `/` on every system; a Windows drive letter is upper case (`C:/src/app.d`).
// A member's path runs through its archive (`/lib/geo.sar/geo/point.d`).
import nodePath from 'node:path';

/** Brings a path as a user or a tool wrote it into the one form. `base` is the folder that it may be relative to. */
export function resolvePath(base: string, written: string): string {
  if (!isWindowsPath(base)) return nodePath.posix.resolve(base, written);
  const path = nodePath.win32.resolve(base, written).replaceAll('\\', '/');
  return path[0].toUpperCase() + path.slice(1);
}

/** A project's files may write a path with backslashes on any system. */
export function withSlashes(written: string): string {
  return written.replaceAll('\\', '/');
}

export function workingFolder(): string {
  return resolvePath(process.cwd(), '.');
}

/** `rest` is relative and has no `.` or `..`. */
export function joinPath(folder: string, rest: string): string {
  return folder.endsWith('/') ? folder + rest : `${folder}/${rest}`;
}

/** A root is its own parent. */
export function parentOf(path: string): string {
  const slash = path.lastIndexOf('/');
  return path.slice(0, slash === path.indexOf('/') ? slash + 1 : slash);
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** With its dot; empty if there is none. */
export function extensionOf(path: string): string {
  const dot = path.lastIndexOf('.');
  return dot > path.lastIndexOf('/') + 1 ? path.slice(dot) : '';
}

export function stemOf(path: string): string {
  return baseName(path.slice(0, path.length - extensionOf(path).length));
}

/** The part of `path` below `folder`, or undefined if it does not lie there. */
export function pathBelow(folder: string, path: string): string | undefined {
  const length = folder.endsWith('/') ? folder.length : folder.length + 1;
  return path.length > length && path[length - 1] === '/' && path.startsWith(folder) ? path.slice(length) : undefined;
}

export function isWithin(folder: string, path: string): boolean {
  return folder === path || pathBelow(folder, path) !== undefined;
}

/** For people: relative under `folder`, else absolute. */
export function displayPath(folder: string, path: string): string {
  return folder === path ? '.' : (pathBelow(folder, path) ?? path);
}

/** For people: a member by its archive's name alone, as in `std.sar/std/stdio.d`. */
export function memberLabel({ archive, member }: { readonly archive: string; readonly member: string }): string {
  return `${baseName(archive)}/${member}`;
}

export function isDSource(path: string): boolean {
  return path.endsWith('.d') || path.endsWith('.di');
}

/** A D file, or a C file that is no header. */
export function isCompilable(path: string): boolean {
  return isDSource(path) || path.endsWith('.c') || path.endsWith('.i');
}

export function isArchivePath(path: string): boolean {
  return path.endsWith('.sar') || path.endsWith('.har');
}

/** Holds the editor buffers that have no file name yet. Nothing on disk. */
export const SCRATCH_FOLDER = '/.dmodls-scratch';

export function isWindowsPath(path: string): boolean {
  return process.platform === 'win32' || /^[A-Za-z]:[\\/]/.test(path);
}
