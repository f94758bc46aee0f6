import type { Switches } from './switches';
import { targetOf } from './target';
import { codeVersions, processorVersions, systemVersions, type Identifiers } from './target-versions';

export type CompilerKind = 'dmd' | 'ldc' | 'gdc';

/** What of a compiler's command line decides the version identifiers. */
export interface VersionOptions {
  readonly compiler: CompilerKind;
  /** The triple of `-mtriple=` or `-target=`; undefined for the host. */
  readonly target: string | undefined;
  /** The N of front end 2.N. */
  readonly frontend: number;
  /** Version identifiers beyond the predefined ones. */
  readonly versions: readonly string[];
  /** Identifiers to leave out, predefined or not, for a look at the code as another build sees it. */
  readonly removedVersions: readonly string[];
  readonly unittest: boolean;
  readonly switches: Switches;
}

/** The version identifiers that are on in every module of the build. */
export function versionsOf(build: VersionOptions): Set<string> {
  const target = targetOf(build.target, build.switches);
  const versions = new Set(
    named([
      'all',
      'D_Version2',
      ...COMPILERS[build.compiler],
      ...systemVersions(target, build),
      ...processorVersions(target, build),
      ...codeVersions(target, build),
      ...switchVersions(build),
      ...build.versions,
    ]),
  );
  for (const name of build.removedVersions) versions.delete(name);
  return versions;
}

/**
 * What changes when an identifier is on: a build for another system, processor or compiler loses the identifiers of
 * the present one.
 */
export function versionsImpliedBy(name: string): Map<string, boolean> {
  const family = (families ??= exclusiveFamilies()).find((members) => members.some((names) => names.includes(name)));
  const chosen = family?.find((names) => names.includes(name)) ?? [name];
  return new Map([...(family?.flat() ?? []), name].map((each) => [each, chosen.includes(each)]));
}

const COMPILERS: Record<CompilerKind, readonly string[]> = {
  dmd: ['DigitalMars'],
  ldc: ['LDC'],
  gdc: ['GNU', 'GNU_DWARF2_Exceptions', 'GNU_StackGrowsDown', 'GNU_InlineAsm'],
};

const SANITIZERS = new Map([
  ['address', 'LDC_AddressSanitizer'],
  ['fuzzer', 'LDC_CoverageSanitizer'],
  ['memory', 'LDC_MemorySanitizer'],
  ['thread', 'LDC_ThreadSanitizer'],
]);

function switchVersions({ switches, unittest, compiler, frontend }: VersionOptions): Identifiers {
  const checks = !switches.release;
  const has = (part: boolean | undefined): boolean => !switches.betterC && (part !== false || frontend < 105);
  return [
    unittest && 'unittest',
    (switches.asserts ?? (checks || unittest)) && 'assert',
    (switches.preconditions ?? checks) && 'D_PreConditions',
    (switches.postconditions ?? checks) && 'D_PostConditions',
    (switches.invariants ?? checks) && 'D_Invariants',
    switches.boundsCheck === 'off' && 'D_NoBoundsChecks',
    switches.betterC && 'D_BetterC',
    has(switches.moduleInfo) && 'D_ModuleInfo',
    has(switches.exceptions) && 'D_Exceptions',
    has(switches.typeInfo) && 'D_TypeInfo',
    switches.coverage && 'D_Coverage',
    switches.ddoc && 'D_Ddoc',
    switches.optimize && frontend >= 101 && 'D_Optimized',
    switches.profile && frontend >= 113 && 'D_Profile',
    switches.profileGC && 'D_ProfileGC',
    ...(compiler === 'ldc' ? (switches.sanitizers ?? []).map((name) => SANITIZERS.get(name)) : []),
  ];
}

/** A constant, made on first use. */
let families: (readonly (readonly string[])[])[] | undefined;

/** Systems, processors and compilers, each as the identifiers that it sets. The most usual come first. */
function exclusiveFamilies(): (readonly (readonly string[])[])[] {
  const build: VersionOptions = {
    compiler: 'ldc',
    target: undefined,
    frontend: Infinity,
    versions: [],
    removedVersions: [],
    unittest: false,
    switches: {},
  };
  const systems = `linux macos windows freebsd linux-musl linux-android linux-uclibc windows-gnu ios tvos watchos xros
    openbsd netbsd dragonfly solaris haiku hurd aix wasi emscripten none`.split(/\s+/);
  const processors = `x86_64 i686 x32 aarch64 arm-gnueabihf arm-gnueabi arm thumb riscv64 riscv32 ppc64 ppc mips mips64
    s390x sparc sparcv9 loongarch64 wasm32 avr msp430`.split(/\s+/);
  const triples = [...systems.map((system) => `x86_64-${system}`), 'i686-windows'];
  return [
    triples.map((triple) => named(systemVersions(targetOf(triple, {}), build))),
    processors.map((processor) => named(processorVersions(targetOf(processor, {}), build))),
    Object.values(COMPILERS),
  ];
}

function named(identifiers: Identifiers): string[] {
  return identifiers.filter((name) => typeof name === 'string');
}
