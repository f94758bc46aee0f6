// The machine that a build is for, from a target triple of LDC or DMD and the flags that adjust it.
import type { FloatAbi, Switches } from './switches';

export interface Target {
  /** The first word of the triple, such as `armv7a`. */
  readonly architecture: string;
  /** The processor's version identifier, such as `ARM`. Undefined if no compiler has one. */
  readonly processor: string | undefined;
  readonly pointerBits: 16 | 32 | 64;
  /** Whether a 64-bit processor runs with 32-bit pointers. */
  readonly isX32: boolean;
  readonly isBigEndian: boolean;
  readonly floatAbi: FloatAbi;
  /** The system's version identifier, such as `linux`. Undefined if no compiler has one. */
  readonly system: string | undefined;
  /** The word that names the system, with its release: `freebsd14.1`. */
  readonly systemWord: string;
  /** The other words, which name the vendor, the C library and the ABI. */
  readonly environment: string;
}

export function targetOf(triple: string | undefined, switches: Switches): Target {
  const [first, ...words] = tripleOf(triple, switches).split('-');
  const architecture = first.replace(/\+.*/, '');
  const [, processor, bits = 32] = PROCESSORS.find(([pattern]) => pattern.test(architecture)) ?? [];
  const systemWord = words.find((word) => SYSTEMS.some(([pattern]) => pattern.test(word))) ?? '';
  const system = systemWord ? SYSTEMS.find(([pattern]) => pattern.test(systemWord))?.[1] : 'FreeStanding';
  const environment = words.filter((word) => word !== systemWord).join('-');
  const isX32 =
    bits === 64 && (switches.model === 'x32' || /x32|ilp32/.test(first + environment) || processor === 'MIPS64');
  return {
    architecture,
    processor,
    pointerBits: isX32 ? 32 : bits,
    isX32,
    isBigEndian: BIG_ENDIAN.test(architecture),
    floatAbi: switches.floatAbi ?? (processor === 'ARM' ? armFloatAbi(architecture, system, environment) : 'hard'),
    system,
    systemWord,
    environment,
  };
}

/** The triple that was given, or else the host's, after `-m32`, `-m64`, `-march=` and `-os=`. */
export function tripleOf(triple: string | undefined, { model, architecture, system }: Switches): string {
  const [given, ...rest] = (triple ?? hostTriple()).split('-');
  const named = architecture?.replace(/^x86-64$/, 'x86_64');
  // GDC's `-march=` names a model, as in `armv8-a` or `i686`, and never changes the architecture.
  const chosen = named !== undefined && LDC_ARCHITECTURES.test(named) ? named : given;
  const pair = model && OF_BOTH_WIDTHS.find(([pattern]) => pattern.test(chosen));
  const first = pair ? pair[model === '32' ? 1 : 2] : chosen;
  return [first, ...(system === undefined || system === 'host' ? rest : ['unknown', system])].join('-');
}

function hostTriple(): string {
  const system = HOST_SYSTEMS[process.platform] ?? `unknown-${process.platform}`;
  return `${HOST_ARCHITECTURES[process.arch] ?? process.arch}-${system}${process.arch === 'arm' ? 'eabihf' : ''}`;
}

function armFloatAbi(architecture: string, system: string | undefined, environment: string): FloatAbi {
  if (system === 'OSX' || system === 'iOS' || system === 'TVOS' || system === 'WatchOS')
    return /v[67]/.test(architecture) ? 'softfp' : 'soft';
  if (system === 'FreeBSD') return 'soft';
  if (/hardfloat|(?:gnu|uclibc)eabihf/.test(environment)) return 'hard';
  if (environment.includes('android')) return architecture.includes('v7') ? 'softfp' : 'soft';
  return /softfloat|(?:^|-|gnu|uclibc|newlib)eabi(?!hf)/.test(environment) ? 'softfp' : 'soft';
}

const HOST_ARCHITECTURES: Partial<Record<string, string>> = {
  x64: 'x86_64',
  ia32: 'i686',
  arm64: 'aarch64',
  ppc64: 'powerpc64le',
  loong64: 'loongarch64',
};
const HOST_SYSTEMS: Partial<Record<string, string>> = {
  linux: 'pc-linux-gnu',
  android: 'unknown-linux-android',
  win32: 'pc-windows-msvc',
  darwin: 'apple-macos',
  sunos: 'pc-solaris',
};

const LDC_ARCHITECTURES =
  /^(?:x86|x86_64|arm|arm64|aarch64|thumb|(?:mips|mips64)(?:el)?|(?:ppc|riscv|wasm|loongarch)(?:32|64)|ppc64le|avr|msp430)$/;

const OF_BOTH_WIDTHS: readonly (readonly [RegExp, narrow: string, wide: string])[] = [
  [/^(?:x86|x86_64|amd64|x64|i[3-9]86)$/, 'i686', 'x86_64'],
  [/^(?:arm|aarch64|arm64)$/, 'arm', 'aarch64'],
  [/^riscv/, 'riscv32', 'riscv64'],
  [/^wasm/, 'wasm32', 'wasm64'],
];

const PROCESSORS: readonly (readonly [RegExp, string | undefined, Target['pointerBits']])[] = [
  [/^(?:x86_64h?|amd64|x64|x32)$/, 'X86_64', 64],
  [/^(?:i[3-9]86|x86)$/, 'X86', 32],
  [/^(?:aarch64|arm64)_32$/, undefined, 32],
  [/^(?:aarch64|arm64)/, 'AArch64', 64],
  [/^(?:arm|thumb)/, 'ARM', 32],
  [/^(?:ppc|powerpc)64/, 'PPC64', 64],
  [/^(?:ppc|powerpc)/, 'PPC', 32],
  [/^mips(?:isa)?64/, 'MIPS64', 64],
  [/^mips/, 'MIPS32', 32],
  [/^riscv64/, 'RISCV64', 64],
  [/^riscv32/, 'RISCV32', 32],
  [/^sparc(?:v9|64)/, 'SPARC64', 64],
  [/^sparc/, 'SPARC', 32],
  [/^(?:s390x|systemz)/, 'SystemZ', 64],
  [/^loongarch64/, 'LoongArch64', 64],
  [/^loongarch32/, 'LoongArch32', 32],
  [/^nvptx64/, 'NVPTX64', 64],
  [/^nvptx/, 'NVPTX', 32],
  [/^wasm64/, 'WebAssembly', 64],
  [/^wasm32/, 'WebAssembly', 32],
  [/^xtensa/, 'Xtensa', 32],
  [/^avr/, 'AVR', 16],
  [/^msp430/, 'MSP430', 16],
];

const BIG_ENDIAN = /eb|_be$|^(?:(?:ppc|powerpc)(?:32|64)?|mips(?:64)?|sparc(?:v9|64)?|s390x|systemz|m68k)$/;

const SYSTEMS: readonly (readonly [RegExp, string | undefined])[] = [
  [/^linux/, 'linux'],
  [/^(?:windows|win32|mingw)/, 'Windows'],
  [/^(?:darwin|macos|osx)/, 'OSX'],
  [/^ios/, 'iOS'],
  [/^tvos/, 'TVOS'],
  [/^watchos/, 'WatchOS'],
  [/^(?:xros|visionos)/, 'VisionOS'],
  [/^freebsd/, 'FreeBSD'],
  [/^openbsd/, 'OpenBSD'],
  [/^netbsd/, 'NetBSD'],
  [/^dragonfly/, 'DragonFlyBSD'],
  [/^solaris/, 'Solaris'],
  [/^haiku/, 'Haiku'],
  [/^hurd/, 'Hurd'],
  [/^aix/, 'AIX'],
  [/^wasi/, 'WASI'],
  [/^emscripten/, 'Emscripten'],
  [/^(?:cuda|nvcl|amdhsa|fuchsia|rtems|uefi|ps[45]|zos|serenity)/, undefined],
];
