import type { CompilerKind } from '../../conditions/predefined-versions';
import type { FileStore } from '../../files/file-store';
import { joinPath } from '../../files/paths';

/** Whether the import path has `object.d`, the heart of the runtime library. */
export function holdsRuntime(files: FileStore, path: string): boolean {
  return holds(files, path, 'object.d') || holds(files, path, 'object.di');
}

export function holdsPhobos(files: FileStore, path: string): boolean {
  return holds(files, path, 'std');
}

/** The compiler whose own package lies in that runtime library, and for which alone it compiles. */
export function compilerOfRuntime(files: FileStore, path: string): CompilerKind | undefined {
  return holds(files, path, 'gcc') ? 'gdc' : holds(files, path, 'ldc') ? 'ldc' : undefined;
}

/** The N of front end 2.N, from a version in a path such as `ldc-1.40.0/bin/ldc2` or `gcc/x86_64-linux-gnu/12/include`. */
export function frontendInPath(kind: CompilerKind, path: string): number | undefined {
  const number = VERSION_IN_PATH[kind].exec(path)?.[1];
  if (number === undefined) return undefined;
  if (kind === 'gdc') return Number(number) < 12 ? 76 : FRONTEND_OF_GCC.get(Number(number));
  return Number(number) + (kind === 'ldc' ? 70 : 0);
}

/**
 * The oldest front end that ships all that this runtime library has. A release that left no such mark counts as the
 * one before, which has the same lookup rules.
 */
export function frontendOfRuntime(files: FileStore, path: string): number {
  const added = FIRST_SHIPPED.find(([, file]) => files.kindOf(joinPath(path, file)) !== undefined);
  if (added) return added[0];
  return files.source(joinPath(path, 'core/runtime.d'))?.text.includes('defaultTraceDeallocator') ? 102 : 100;
}

const VERSION_IN_PATH = {
  dmd: /dmd[-/.]2\.(\d{3})\b/i,
  ldc: /ldc2?[-/ ]1\.(\d\d)\b/i,
  gdc: /\/(\d+)[\d.]*\/include\/d$/,
};
const FRONTEND_OF_GCC = new Map([
  [12, 100],
  [13, 103],
  [14, 108],
  [15, 111],
]);
const FIRST_SHIPPED: readonly (readonly [number, string])[] = [
  [114, 'core/internal/profile_gc.d'],
  [113, 'core/internal/vararg/aapcs64.d'],
  [112, 'core/internal/cast_.d'],
  [111, 'core/thread/fiber/package.d'],
  [109, '__importc_builtins.di'],
  [108, 'core/interpolation.d'],
  [107, 'core/stdc/stdatomic.d'],
  [106, 'core/internal/newaa.d'],
  [105, 'etc/valgrind'],
  [103, 'core/factory.d'],
];

/** The archives directly in a folder count as unpacked there. */
function holds(files: FileStore, path: string, name: string): boolean {
  const entries = files.list(path);
  if (!entries || entries.has(name)) return entries !== undefined;
  return [...entries.keys()].some((entry) => entry.endsWith('.sar') && files.list(joinPath(path, entry))?.has(name));
}
