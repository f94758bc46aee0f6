export type CompilerKind = 'dmd' | 'ldc' | 'gdc';

/** What of a compiler's command line decides the version identifiers. */
export interface VersionOptions {
  readonly compiler: CompilerKind;
  /** A target triple, or words from one; undefined for the host. */
  readonly target: string | undefined;
  /** The N of front end 2.N. */
  readonly frontend: number;
  /** Version identifiers beyond the predefined ones. */
  readonly versions: readonly string[];
  /** Predefined identifiers that a flag such as `-release` takes away. */
  readonly removedVersions: readonly string[];
  readonly unittest: boolean;
}

/** Predefined, unless `-release` takes them away. */
export const CONTRACT_VERSIONS: readonly string[] = ['assert', 'D_PreConditions', 'D_PostConditions', 'D_Invariants'];

/** The version identifiers that are on in every module of the build. */
export function versionsOf(build: VersionOptions): Set<string> {
  const words = build.target ?? '';
  const system = pick(SYSTEMS, words) ?? pick(SYSTEMS, process.platform) ?? ['Posix'];
  const named = pick(ARCHITECTURES, words) ?? pick(ARCHITECTURES, process.arch) ?? [];
  const architecture = /\bm32\b/.test(words) && named.includes('X86_64') ? ['X86', 'LittleEndian'] : named;
  const versions = new Set([
    ...EVERYWHERE,
    ...COMPILERS[build.compiler],
    ...system,
    ...architecture,
    ...build.versions,
  ]);
  if (versions.has('Windows')) versions.add(versions.has('D_LP64') ? 'Win64' : 'Win32');
  else versions.add('D_PIC');
  for (const name of ['X86', 'X86_64']) {
    if (versions.has(name) && build.compiler !== 'gdc') versions.add(`D_InlineAsm_${name}`);
  }
  if (versions.has('X86_64') && build.compiler === 'dmd') versions.add('D_SIMD');
  if (/musl/.test(words) && versions.delete('CRuntime_Glibc')) versions.add('CRuntime_Musl');
  const removed = [...build.removedVersions, ...(versions.has('D_BetterC') ? RUNTIME_FEATURES : [])];
  for (const name of removed) versions.delete(name);
  if (build.unittest) versions.add('unittest').add('assert');
  return versions;
}

/**
 * What changes when an identifier is on: a build for another system, processor or compiler loses the identifiers of
 * the present one.
 */
export function versionsImpliedBy(name: string): Map<string, boolean> {
  const families = [
    SYSTEMS.map(([, names]) => names),
    ARCHITECTURES.map(([, names]) => names),
    Object.values(COMPILERS),
  ];
  const family = families.find((members) => members.some((names) => names.includes(name))) ?? [];
  const chosen = family.find((names) => names.includes(name)) ?? [name];
  return new Map([...family.flat(), name].map((each) => [each, chosen.includes(each)]));
}

type Table = readonly (readonly [RegExp, readonly string[]])[];

const RUNTIME_FEATURES = ['D_ModuleInfo', 'D_Exceptions', 'D_TypeInfo'];
const EVERYWHERE = ['all', 'D_Version2', 'D_HardFloat', ...CONTRACT_VERSIONS, ...RUNTIME_FEATURES];

const COMPILERS: Record<CompilerKind, readonly string[]> = {
  dmd: ['DigitalMars'],
  ldc: ['LDC'],
  gdc: ['GNU', 'GNU_DWARF2_Exceptions', 'GNU_StackGrowsDown', 'GNU_InlineAsm'],
};

// The patterns match the words of a target triple, and Node's names for the host.
const SYSTEMS: Table = [
  [/android/, ['Android', 'linux', 'Posix', 'CRuntime_Bionic', 'CppRuntime_Clang']],
  [/linux/, ['linux', 'Posix', 'CRuntime_Glibc', 'CppRuntime_Gcc', 'CppRuntime_GNU']],
  [/darwin|osx|macos/, ['OSX', 'darwin', 'Posix', 'CppRuntime_Clang', 'CppRuntime_LLVM']],
  [/win32|windows|mingw/, ['Windows', 'CRuntime_Microsoft', 'CppRuntime_Microsoft']],
  [/freebsd/, ['FreeBSD', 'Posix', 'CppRuntime_Clang', 'CppRuntime_LLVM']],
  [/openbsd/, ['OpenBSD', 'Posix', 'CppRuntime_Clang', 'CppRuntime_LLVM']],
  [/netbsd/, ['NetBSD', 'Posix']],
  [/dragonfly/, ['DragonFlyBSD', 'Posix']],
  [/solaris|sunos/, ['Solaris', 'Posix']],
  [/wasi/, ['WASI', 'CRuntime_WASI']],
  [/wasm|none/, ['FreeStanding']],
];

const ARCHITECTURES: Table = [
  [/x86_64|amd64|x64/, ['X86_64', 'D_LP64', 'LittleEndian']],
  [/i[3-6]86|x86|ia32/, ['X86', 'LittleEndian']],
  [/aarch64|arm64/, ['AArch64', 'D_LP64', 'LittleEndian']],
  [/arm|thumb/, ['ARM', 'LittleEndian']],
  [/riscv64/, ['RISCV64', 'D_LP64', 'LittleEndian']],
  [/ppc64|powerpc64le/, ['PPC64', 'D_LP64', 'LittleEndian']],
  [/s390x/, ['SystemZ', 'D_LP64', 'BigEndian']],
  [/loong/, ['LoongArch64', 'D_LP64', 'LittleEndian']],
  [/wasm/, ['WebAssembly', 'LittleEndian']],
];

function pick(table: Table, words: string): readonly string[] | undefined {
  return table.find(([pattern]) => pattern.test(words))?.[1];
}
