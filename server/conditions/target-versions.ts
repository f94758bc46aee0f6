// The version identifiers that describe the target. A comparison with `frontend` marks the release that brought one.
import type { VersionOptions } from './predefined-versions';
import type { Target } from './target';

/** A name, or a false condition in its place. */
export type Identifiers = readonly (string | false | undefined)[];

export function processorVersions(target: Target, build: VersionOptions): Identifiers {
  const { processor, pointerBits } = target;
  return [
    processor,
    ...familyVersions(target, build),
    target.isBigEndian ? 'BigEndian' : 'LittleEndian',
    pointerBits === 64 && 'D_LP64',
    pointerBits === 16 && 'D_P16',
    target.isX32 && (build.compiler === 'dmd' ? 'X32' : 'D_X32'),
  ];
}

export function systemVersions(target: Target, build: VersionOptions): Identifiers {
  const { system, environment, systemWord } = target;
  const { compiler, frontend } = build;
  const cpp = (library: 'GNU' | 'LLVM'): Identifiers => [
    library === 'GNU' ? 'CppRuntime_Gcc' : 'CppRuntime_Clang',
    frontend >= 110 && `CppRuntime_${library}`,
  ];
  switch (system) {
    case 'linux':
      if (/android|bionic/.test(environment))
        return [system, 'Posix', 'Android', 'CRuntime_Bionic', ...(frontend >= 108 ? cpp('LLVM') : [])];
      if (environment.includes('uclibc')) return [system, 'Posix', 'CRuntime_UClibc'];
      if (!environment.includes('musl')) return [system, 'Posix', 'CRuntime_Glibc', ...cpp('GNU')];
      return [system, 'Posix', 'CRuntime_Musl', ...cpp('GNU'), compiler === 'ldc' && 'DRuntime_Use_Libunwind'];
    case 'Windows': {
      const isMinGW = systemWord.startsWith('mingw') || environment.includes('gnu') || compiler === 'gdc';
      const runtime = isMinGW ? ['MinGW', 'mingw32'] : ['CRuntime_Microsoft', 'CppRuntime_Microsoft'];
      return [system, target.pointerBits === 64 ? 'Win64' : 'Win32', ...runtime];
    }
    case 'OSX':
      return [system, 'darwin', 'Posix', frontend >= 112 && 'Apple', ...cpp('LLVM'), objectiveC(target, build)];
    case 'iOS':
    case 'TVOS':
    case 'WatchOS':
    case 'VisionOS':
      return [system, 'Posix', frontend >= 113 && 'Apple', ...cpp('LLVM'), objectiveC(target, build)];
    case 'FreeBSD': {
      const release = /\d+/.exec(systemWord)?.[0];
      return [system, 'Posix', release && `FreeBSD_${release}`, ...cpp('LLVM')];
    }
    case 'OpenBSD':
      return [system, 'Posix', ...cpp(compiler === 'dmd' ? 'LLVM' : 'GNU')];
    case 'DragonFlyBSD':
      return [system, 'Posix', ...cpp('GNU')];
    case 'Hurd':
      return [system, 'Posix', 'CRuntime_Glibc', ...cpp('GNU')];
    case 'Solaris':
      return [system, 'Posix', 'CppRuntime_Sun'];
    case 'WASI': {
      const preview = /p\d/.exec(systemWord)?.[0] ?? 'p1';
      return [system, 'CRuntime_WASI', ...(frontend >= 113 ? ['Posix', `WASI${preview}`] : [])];
    }
    case 'Emscripten':
      return [
        frontend >= 109 && system,
        ...(frontend >= 110 ? ['linux', 'Posix', 'CRuntime_Musl', ...cpp('LLVM')] : []),
      ];
    case 'FreeStanding':
      if (environment.includes('android')) return ['Android'];
      return [system, environment.includes('newlib') && 'CRuntime_Newlib'];
    default:
      return [system, system && 'Posix'];
  }
}

/** What describes the object code: its format, and whether it is position-independent. */
export function codeVersions(target: Target, { compiler, frontend, switches }: VersionOptions): Identifiers {
  const { system = '', processor, architecture } = target;
  const isElf = !isApple(target) && system !== 'Windows' && system !== 'AIX' && processor !== 'WebAssembly';
  const isSecondAbi =
    processor === 'PPC64' && (architecture.endsWith('le') || (system === 'FreeBSD' && frontend >= 113));
  const namesElf =
    compiler === 'dmd' ? system !== 'FreeStanding' : processor === 'PPC64' || (compiler === 'ldc' && frontend >= 113);
  const elf = isElf && namesElf && (isSecondAbi ? 'ELFv2' : 'ELFv1');
  const { relocation } = switches;
  if (compiler === 'dmd')
    return [elf, isApple(target) || relocation === 'pic' ? 'D_PIC' : relocation === 'pie' && 'D_PIE'];
  if (compiler === 'gdc') {
    // Linux distributions build GCC to make position-independent programs by default.
    const model = relocation ?? (system === 'linux' ? 'pie' : 'static');
    return [elf, model !== 'static' && 'D_PIC', model === 'pie' && 'D_PIE'];
  }
  if (processor === 'WebAssembly' && system !== 'Emscripten') return [];
  const isAlways =
    (target.pointerBits === 64 && (isApple(target) || (system === 'Windows' && processor === 'AArch64'))) ||
    processor?.startsWith('NVPTX');
  const isDefault =
    isApple(target) ||
    system === 'linux' ||
    (system === 'FreeBSD' && frontend >= 106) ||
    (system === 'Windows' && processor === 'X86_64') ||
    (processor === 'PPC64' && target.isBigEndian);
  return [elf, (isAlways || (relocation ? relocation !== 'static' : isDefault)) && 'D_PIC'];
}

function familyVersions(target: Target, build: VersionOptions): Identifiers {
  const { processor, floatAbi } = target;
  const { compiler, frontend } = build;
  const float = floatAbi === 'soft' ? 'D_SoftFloat' : 'D_HardFloat';
  const floatOf = (family: string): string => `${family}_${floatAbi === 'hard' ? 'Hard' : 'Soft'}Float`;
  const isLdc = compiler === 'ldc';
  switch (processor) {
    case 'X86':
    case 'X86_64':
      return [
        'D_HardFloat',
        compiler !== 'gdc' && `D_InlineAsm_${processor}`,
        compiler === 'dmd' && processor === 'X86' && 'D_InlineAsm',
        compiler === 'dmd' && (processor === 'X86_64' || isApple(target)) && 'D_SIMD',
        ...(compiler === 'gdc' ? [] : avxVersions(build)),
      ];
    case 'ARM':
    case 'AArch64':
      return [
        float,
        compiler !== 'dmd' && (floatAbi === 'softfp' ? 'ARM_SoftFP' : floatOf('ARM')),
        ...(target.architecture.startsWith('thumb') ? ['ARM_Thumb', isLdc && 'Thumb'] : []),
      ];
    case 'PPC':
    case 'PPC64':
      return [float, floatOf('PPC')];
    case 'MIPS32':
      return [float, floatOf('MIPS'), 'MIPS_O32', isLdc && 'MIPS'];
    case 'MIPS64':
      return [float, floatOf('MIPS'), 'MIPS_N32'];
    case 'SPARC':
    case 'SPARC64':
      return [float, floatOf('SPARC')];
    case 'LoongArch32':
    case 'LoongArch64':
      return [float, floatOf('LoongArch')];
    case 'SystemZ':
      return ['D_HardFloat', 'S390X'];
    case 'NVPTX':
    case 'NVPTX64':
      return ['D_HardFloat'];
    case 'AVR':
      return ['D_SoftFloat'];
    case 'MSP430':
      return [frontend >= 113 && 'D_SoftFloat'];
    case 'WebAssembly':
      return [frontend >= 113 && 'D_HardFloat'];
    default:
      return [processor && (!isLdc || frontend >= 113) && float];
  }
}

function avxVersions({ switches, target }: VersionOptions): Identifiers {
  const { cpu = '', cpuFeatures = [] } = switches;
  // DMD writes the feature into the triple.
  const features = [...cpuFeatures, /\+avx2?/.exec(target ?? '')?.[0]];
  let level = AVX2_PROCESSORS.test(cpu) ? 2 : Number(AVX_PROCESSORS.test(cpu));
  for (const feature of features) {
    if (feature === '+avx2' || feature?.startsWith('+avx512')) level = 2;
    else if (feature === '+avx' || feature === '+fma') level = Math.max(level, 1);
    else if (feature === '-avx2') level = Math.min(level, 1);
    else if (feature === '-avx' || feature?.startsWith('-sse')) level = 0;
  }
  return [level >= 1 && 'D_AVX', level >= 2 && 'D_AVX2'];
}

/** `native` counts as one of today's processors. */
const AVX2_PROCESSORS =
  /^(?:avx2|native|x86-64-v[34]|core-avx2|haswell|broadwell|znver\d|bdver4|\w+(?:lake|rapids)(?:-\w+)?)$/;
const AVX_PROCESSORS = /^(?:avx|corei7-avx|core-avx-i|sandybridge|ivybridge|btver2|bdver\d)$/;

function isApple({ system = '' }: Target): boolean {
  return ['OSX', 'iOS', 'TVOS', 'WatchOS', 'VisionOS'].includes(system);
}

function objectiveC({ processor = '' }: Target, { compiler }: VersionOptions): string | false {
  const supported = { dmd: ['X86_64', 'AArch64'], ldc: ['X86_64', 'AArch64', 'X86', 'ARM'], gdc: [] as string[] };
  return supported[compiler].includes(processor) && 'D_ObjectiveC';
}
