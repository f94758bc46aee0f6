import { versionsOf, type CompilerKind, type VersionOptions } from '../../conditions/predefined-versions';

/** What dub's platform suffixes are matched against. */
export interface Platform {
  readonly systems: readonly string[];
  readonly architectures: readonly string[];
  readonly compiler: CompilerKind;
}

/** dub names a platform after the version identifiers that the compiler predefines for it. */
export function platformOf(build: VersionOptions): Platform {
  const predefined = versionsOf({ ...build, versions: [] });
  const namesAmong = (identifiers: readonly string[]): string[] =>
    identifiers.filter((each) => predefined.has(each)).flatMap((each) => OTHER_NAMES[each] ?? each.toLowerCase());
  return { systems: namesAmong(SYSTEMS), architectures: namesAmong(ARCHITECTURES), compiler: build.compiler };
}

/** A suffix names a system, an architecture and a compiler, in that order, and may leave any of them out. */
export function matchesPlatform({ systems, architectures, compiler }: Platform, suffix: string): boolean {
  const parts = suffix.split('-').filter((part) => part !== '');
  for (const accepted of [systems, architectures, [compiler]]) if (accepted.includes(parts[0])) parts.shift();
  return parts.length === 0;
}

/** The compiler flags for dub's setting `defaultArchitecture`. */
export function architectureFlags(architecture: string | undefined): string[] {
  if (!architecture) return [];
  if (architecture === 'x86_64') return ['-m64'];
  return /^x86(?:_omf|_mscoff)?$/.test(architecture) ? ['-m32'] : [`-mtriple=${architecture}`];
}

const SYSTEMS = `Windows linux Posix OSX iOS TVOS WatchOS FreeBSD OpenBSD NetBSD DragonFlyBSD BSD Solaris AIX Haiku Hurd
  Android Cygwin MinGW PlayStation4 WebAssembly Emscripten`.split(/\s+/);
const ARCHITECTURES =
  `X86 X86_64 ARM AArch64 ARM_Thumb ARM_SoftFloat ARM_HardFloat PPC PPC64 MIPS32 MIPS64 SPARC SPARC64
  S390X LoongArch32 LoongArch64 RISCV32 RISCV64`.split(/\s+/);
const OTHER_NAMES: Readonly<Record<string, string[]>> = {
  OSX: ['osx', 'darwin'],
  iOS: ['ios', 'darwin'],
  TVOS: ['tvos', 'darwin'],
  WatchOS: ['watchos', 'darwin'],
  WebAssembly: ['wasm'],
};
