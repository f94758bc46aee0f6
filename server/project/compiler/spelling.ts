// The way back from a build to flags, in one compiler's spelling. `flags.ts` and `switch-flags.ts` read what this writes.
import type { CompilerKind } from '../../conditions/predefined-versions';
import type { Switches } from '../../conditions/switches';
import { tripleOf } from '../../conditions/target';
import type { Build, ModuleAlias } from '../build';
import { imitatesDmd } from './names';

/** Where the compiler looks for files. All are on disk. */
export interface SearchFlags {
  readonly importPaths: readonly string[];
  readonly stringImportPaths: readonly string[];
  readonly aliases: readonly ModuleAlias[];
}

/** Whose flags the build's program takes: `ldmd2` is LDC with the flags of DMD. */
export function spellingOf({ installation, compiler }: Build): CompilerKind {
  const kind = installation?.kind ?? compiler;
  return kind === 'ldc' && imitatesDmd(installation?.command ?? '') ? 'dmd' : kind;
}

/**
 * Every word is a flag from this file, with any value joined to it, so no value can pass for another flag or a file.
 * A switch that the compiler has no flag for is left out.
 */
export function flagsOf(build: Build, search: SearchFlags): string[] {
  const spelling = spellingOf(build);
  const pick = (dmd: string, ldc: string, gdc: string): string => ({ dmd, ldc, gdc })[spelling];
  const config = build.configFile === 'none' ? '' : build.configFile?.path;
  const words: Word[] = [
    config !== undefined && (spelling === 'gdc' ? '-nostdinc' : `-conf=${config}`),
    ...search.importPaths.map((path) => `-I${path}`),
    ...search.stringImportPaths.map((path) => `-J${path}`),
    ...search.aliases.map(({ name, path }) => `${pick('-mv', '-mv', '-fmodule-file')}=${name}=${path}`),
    ...includeFlags(build, spelling),
    ...build.versions.map((name) => `${pick('-version', '-d-version', '-fversion')}=${name}`),
    ...build.debug.map((name) => pick('-debug', '-d-debug', '-fdebug') + (name === '1' ? '' : `=${name}`)),
    build.unittest && pick('-unittest', '-unittest', '-funittest'),
    ...SWITCH_FLAGS[spelling](build.switches, build),
  ];
  return [...new Set(words.filter((word) => typeof word === 'string'))];
}

/** One word a line. Every compiler reads it alike, given that no word fails `isPortableWord`. */
export function asResponseFile(words: readonly string[]): string {
  return words.map((word) => (/^[\w/.,:=+-]+$/.test(word) ? `${word}\n` : `"${word}"\n`)).join('');
}

/** The compilers disagree on how to quote these characters, and a misread word would become several. */
export function isPortableWord(word: string): boolean {
  return !/["\\\p{Cc}]/u.test(word);
}

type Word = string | false | undefined;

function includeFlags({ includePatterns, installation }: Build, spelling: CompilerKind): Word[] {
  if (includePatterns === undefined) return [];
  if (spelling === 'gdc') return [(installation?.frontend ?? Infinity) >= 111 && '-finclude-imports'];
  return includePatterns.length === 0 ? ['-i'] : includePatterns.map((pattern) => `-i=${pattern}`);
}

const SWITCH_FLAGS: Record<CompilerKind, (switches: Switches, build: Build) => Word[]> = {
  dmd: (switches, build) => [
    ...dmdAndLdcFlags(switches),
    choice(switches.asserts, '-check=assert=on', '-check=assert=off'),
    choice(switches.preconditions, '-check=in=on', '-check=in=off'),
    choice(switches.postconditions, '-check=out=on', '-check=out=off'),
    choice(switches.invariants, '-check=invariant=on', '-check=invariant=off'),
    switches.profile && '-profile',
    ...(build.installation?.kind === 'ldc' ? ldcCodeFlags(switches, build) : dmdCodeFlags(switches, build)),
  ],
  ldc: (switches, build) => [
    ...dmdAndLdcFlags(switches),
    choice(switches.asserts, '-enable-asserts', '-disable-asserts'),
    choice(switches.preconditions, '-enable-preconditions', '-disable-preconditions'),
    choice(switches.postconditions, '-enable-postconditions', '-disable-postconditions'),
    choice(switches.invariants, '-enable-invariants', '-disable-invariants'),
    switches.profile && '-fdmd-trace-functions',
    ...ldcCodeFlags(switches, build),
  ],
  gdc: (switches) => [
    switches.release && '-frelease',
    switches.betterC && '-fno-druntime',
    choice(switches.asserts, '-fassert', '-fno-assert'),
    choice(switches.preconditions, '-fpreconditions', '-fno-preconditions'),
    choice(switches.postconditions, '-fpostconditions', '-fno-postconditions'),
    choice(switches.invariants, '-finvariants', '-fno-invariants'),
    valued('-fbounds-check', switches.boundsCheck),
    ...runtimePartFlags(switches),
    switches.coverage && '-ftest-coverage',
    switches.ddoc && '-fdoc',
    switches.optimize && '-O2',
    valued('-fsanitize', switches.sanitizers?.join()),
    switches.model && `-m${switches.model}`,
    valued('-march', switches.architecture),
    switches.relocation && { pic: '-fPIC', pie: '-fPIE', static: '-fno-pie' }[switches.relocation],
    ...(switches.previews ?? []).map((name) => `-fpreview=${name.toLowerCase()}`),
    ...(switches.reverts ?? []).map((name) => `-frevert=${name.toLowerCase()}`),
    valued('-fextern-std', switches.cppStandard),
    valued('-fcheckaction', switches.checkAction?.replace(/^D$/, 'throw').replace(/^C$/, 'halt')),
    switches.allInstances && '-fall-instantiations',
    switches.ignoresUnknownPragmas && '-fignore-unknown-pragmas',
    ...gdcWarningFlags(switches),
  ],
};

function dmdAndLdcFlags(switches: Switches): Word[] {
  return [
    switches.release && '-release',
    switches.betterC && '-betterC',
    valued('-boundscheck', switches.boundsCheck),
    switches.coverage && '-cov',
    switches.ddoc && '-D',
    switches.optimize && '-O',
    ...(switches.previews ?? []).map((name) => `-preview=${name}`),
    ...(switches.reverts ?? []).map((name) => `-revert=${name}`),
    valued('-edition', switches.edition),
    valued('-extern-std', switches.cppStandard),
    valued('-checkaction', switches.checkAction?.replace(/^throw$/, 'D')),
    switches.allInstances && '-allinst',
    switches.ignoresUnknownPragmas && '-ignore',
    switches.deprecations && { allow: '-d', warn: '-dw', error: '-de' }[switches.deprecations],
    switches.warnings && { warn: '-wi', error: '-w' }[switches.warnings],
  ];
}

function dmdCodeFlags(switches: Switches, { target }: Build): Word[] {
  return [
    valued('-target', target),
    valued('-os', switches.system),
    switches.architecture === 'aarch64' && '-marm64',
    (switches.model === '32' || switches.model === '64') && `-m${switches.model}`,
    /^(?:baseline|avx2?|native)$/.test(switches.cpu ?? '') && `-mcpu=${switches.cpu}`,
    switches.relocation === 'pic' && '-fPIC',
    switches.relocation === 'pie' && '-fPIE',
    switches.exceptions === false && '-nothrow',
    switches.profileGC && '-profile=gc',
  ];
}

/** `ldmd2` passes these on as they are. LDC refuses `-m32` beside a triple, so the triple has the width. */
function ldcCodeFlags(switches: Switches, { target, installation }: Build): Word[] {
  const triple = tripleOf(target, { ...switches, architecture: undefined });
  return [
    tripleOf(target, switches) !== triple && valued('-march', switches.architecture),
    (target !== undefined || triple !== tripleOf(undefined, {})) && `-mtriple=${triple}`,
    valued('-mcpu', switches.cpu),
    valued('-mattr', switches.cpuFeatures?.join()),
    valued('-float-abi', switches.floatAbi),
    valued('-relocation-model', switches.relocation?.replace('pie', 'pic')),
    valued('-fsanitize', switches.sanitizers?.join()),
    ...((installation?.frontend ?? Infinity) >= 105 ? runtimePartFlags(switches) : []),
  ];
}

function runtimePartFlags({ moduleInfo, exceptions, typeInfo }: Switches): Word[] {
  return [
    moduleInfo === false && '-fno-moduleinfo',
    exceptions === false && '-fno-exceptions',
    typeInfo === false && '-fno-rtti',
  ];
}

/** GDC hides deprecations unless asked, and its `-Werror` takes them in unless told not to. */
function gdcWarningFlags({ warnings, deprecations }: Switches): Word[] {
  return [
    warnings && '-Wall',
    warnings === 'error' && '-Werror',
    deprecations === 'allow' ? '-Wno-deprecated' : deprecations && '-Wdeprecated',
    deprecations === 'error' ? '-Werror=deprecated' : warnings === 'error' && '-Wno-error=deprecated',
  ];
}

function valued(flag: string, value: string | undefined): Word {
  return value !== undefined && `${flag}=${value}`;
}

function choice(value: boolean | undefined, on: string, off: string): Word {
  return value !== undefined && (value ? on : off);
}
