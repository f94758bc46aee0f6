import { isNameWithin } from '../../syntax/dotted-names';

/** What became of a module that the standard library once had. */
export interface ModuleHistory {
  /** The modules that now hold what it held, the likeliest first. */
  readonly successors: readonly string[];
  /** Whether the dub package `undead` keeps it. */
  readonly isInUndead: boolean;
}

export function historyOf(name: string): ModuleHistory | undefined {
  const successors = SUCCESSORS.get(name) ?? renamed(name);
  const isInUndead = IN_UNDEAD.has(name);
  return successors.length > 0 || isInUndead ? { successors, isInUndead } : undefined;
}

/** The earlier name of a module that an older library does not have yet. */
export function formerNameOf(name: string): string | undefined {
  const now = PROMOTED.find((each) => isNameWithin(each, name));
  return now && name.replace('std.', 'std.experimental.');
}

function renamed(name: string): string[] {
  return RENAMED_PACKAGES.filter(([old]) => isNameWithin(old, name)).map(([old, now]) => now + name.slice(old.length));
}

/** These came out of `std.experimental`. */
const PROMOTED = ['std.logger', 'std.checkedint'];

/** Where several match, the first that the library has is taken. */
const RENAMED_PACKAGES: readonly (readonly [string, string])[] = [
  ['std.c.windows', 'core.sys.windows'],
  ['std.c.linux', 'core.sys.posix'],
  ['std.c.linux', 'core.sys.linux'],
  ['std.c.freebsd', 'core.sys.posix'],
  ['std.c.osx', 'core.sys.posix'],
  ['std.c', 'core.stdc'],
  ['core.sys.osx', 'core.sys.darwin'],
  ...PROMOTED.map((now) => [now.replace('std.', 'std.experimental.'), now] as const),
];

const SUCCESSORS = new Map(
  Object.entries({
    'std.bind': ['std.functional'],
    'std.bitarray': ['std.bitmanip'],
    'std.boxer': ['std.variant'],
    'std.c.freebsd.socket': ['core.sys.posix.sys.socket'],
    'std.c.linux.linux': ['core.sys.posix.unistd'],
    'std.c.linux.socket': ['core.sys.posix.sys.socket'],
    'std.c.osx.socket': ['core.sys.posix.sys.socket'],
    'std.c.process': ['core.stdc.stdlib'],
    'std.c.wcharh': ['core.stdc.wchar_'],
    'std.c.windows.winsock': ['core.sys.windows.winsock2'],
    'std.contracts': ['std.exception'],
    'std.cpuid': ['core.cpuid'],
    'std.cstream': ['std.stdio'],
    'std.ctype': ['std.ascii'],
    'std.date': ['std.datetime'],
    'std.dateparse': ['std.datetime'],
    'std.digest.digest': ['std.digest'],
    'std.gc': ['core.memory'],
    'std.gregorian': ['std.datetime'],
    'std.intrinsic': ['core.bitop'],
    'std.iterator': ['std.range'],
    'std.md5': ['std.digest.md'],
    'std.metastrings': ['std.format'],
    'std.perf': ['std.datetime.stopwatch'],
    'std.regexp': ['std.regex'],
    'std.socketstream': ['std.socket'],
    'std.stdarg': ['core.vararg'],
    'std.stream': ['std.stdio'],
    'std.thread': ['core.thread'],
    'std.windows.iunknown': ['core.sys.windows.com'],
    'std.experimental.all': ['std'],
    'std.experimental.scripting': ['std'],
  }),
);

const IN_UNDEAD = new Set(
  [
    'bitarray',
    'cstream',
    'date',
    'datebase',
    'dateparse',
    'metastrings',
    'regexp',
    'socketstream',
    'stream',
    'xml',
  ].map((last) => `std.${last}`),
);
