// Generated flags and triples, against the identifiers that the compilers print with -v. The flags that we write
// for the same build must give the same identifiers.
// DMODLS_FLAG_SETS=400 runs more of them.
import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { versionsOf } from '../../server/conditions/predefined-versions';
import { FileStore } from '../../server/files/file-store';
import { flagsOf } from '../../server/project/compiler/spelling';
import { commandLineProject } from '../../server/project/discover';
import { withTool } from '../support/tools';
import { writeTree } from '../support/tree';

const COUNT = Number(process.env.DMODLS_FLAG_SETS ?? 40);

const oneOf = (words) => fc.constantFrom(...words.split(/\s+/));
const joined = (...parts) => fc.tuple(...parts).map((words) => words.join('-'));
/** At most one flag of each group, in any order. */
const flagsFrom = (...groups) =>
  fc
    .shuffledSubarray(groups, { maxLength: Math.min(6, groups.length) })
    .chain((chosen) => fc.tuple(...chosen.map(oneOf)));

const triple = fc.oneof(
  joined(
    oneOf(`x86_64 amd64 i386 i686 aarch64 aarch64_be arm armv7a armeb thumbv7em riscv32 riscv64 powerpc powerpc64
      powerpc64le mips mipsel mips64el s390x sparc sparcv9`),
    oneOf(`linux-gnu unknown-linux-gnu linux-musl linux-android linux-uclibc unknown-freebsd13 unknown-netbsd
      unknown-openbsd none-elf unknown-none`),
  ),
  joined(
    oneOf('arm armv6 armv7a armv7m thumb thumbv6m thumbv7em'),
    oneOf('linux-gnueabi linux-gnueabihf linux-musleabihf linux-androideabi none-eabi none-eabihf apple-ios'),
  ),
  joined(
    oneOf('x86_64 i686 aarch64'),
    oneOf(`pc-windows-msvc windows windows-gnu w64-mingw32 apple-darwin apple-macos11 apple-ios14.0 apple-tvos
      apple-watchos pc-solaris unknown-dragonfly unknown-haiku`),
  ),
  joined(oneOf('wasm32 wasm64'), oneOf('wasi unknown-wasi unknown-unknown-wasm unknown-emscripten')),
  oneOf('avr msp430 x86_64-linux-gnux32 nvptx64-nvidia-cuda arm64_32-apple-watchos arm64-apple-macos'),
);

const ldcFlags = fc
  .tuple(
    fc.oneof(
      { weight: 3, arbitrary: triple.map((name) => [`-mtriple=${name}`]) },
      {
        weight: 1,
        arbitrary: flagsFrom(
          '-m32 -m64 -march=x86 -march=x86-64',
          '-mattr=+avx -mattr=avx2 -mattr=+avx2,-avx -mattr=+sse4.2',
          '-mcpu=haswell -mcpu=sandybridge -mcpu=x86-64-v3 -mcpu=core2 -mcpu=znver2',
          '-fsanitize=address -fsanitize=thread -fsanitize=memory -fsanitize=address,fuzzer',
        ),
      },
    ),
    flagsFrom(
      '-release --release -release=false',
      '-betterC --betterC=true',
      '-unittest -unittest=false',
      '-cov -cov=50 -cov=ctfe',
      '-boundscheck=off -boundscheck=safeonly --boundscheck=on',
      '-O -O0 -O3 -Oz',
      '-D -Dd=docs -Dfdocs.html',
      '-enable-asserts -disable-asserts -enable-asserts=false',
      '-enable-contracts -disable-contracts -disable-preconditions -enable-postconditions',
      '-enable-invariants -disable-invariants',
      '-relocation-model=pic -relocation-model=static',
      '-float-abi=soft -float-abi=softfp -float-abi=hard',
      '-d-version=A --d-version=A,B',
      '-fdmd-trace-functions -g -w -de -preview=dip1000',
    ),
  )
  .map((lists) => lists.flat());

const ldmdFlags = flagsFrom(
  '-release',
  '-betterC',
  '-unittest',
  '-m32 -m64',
  '-check=on -check=off -check=assert -check=assert=off -check=in=off -check=out=on -check=invariant=off -check=bounds=off',
  '-version=A',
  '-cov',
  '-fPIC',
  '-mcpu=avx -mcpu=avx2 -mcpu=baseline',
);

const gdcFlags = flagsFrom(
  '-frelease -fno-release',
  '-fno-druntime -fdruntime',
  '-funittest',
  '-m32 -m64 -mx32',
  '-fassert -fno-assert',
  '-fpreconditions -fno-preconditions -fno-postconditions',
  '-finvariants -fno-invariants',
  '-fbounds-check -fno-bounds-check -fbounds-check=off -fbounds-check=safeonly',
  '-fPIC -fpic -fPIE -fno-pie',
  '-fno-rtti -fno-exceptions -fno-moduleinfo',
  '-O2 -O0 -Os -mavx2 -march=haswell',
  '--coverage -ftest-coverage -fdoc',
  '-fversion=A',
);

for (const [program, quiet, flagSets] of [
  ['ldc2', '-o-', ldcFlags],
  ['ldmd2', '-o-', ldmdFlags],
  ['gdc', '-fsyntax-only', gdcFlags],
]) {
  withTool(program)(
    `the version identifiers are those of ${program}`,
    () => {
      const root = writeTree({ 'object.d': 'module object;' });
      const env = { PATH: process.env.PATH, DC: program };
      const files = new FileStore();
      const samples = fc.sample(flagSets, { seed: 11, numRuns: program === 'ldc2' ? COUNT : Math.ceil(COUNT / 4) });
      const predefinedWith = (flags) => {
        const words = ['-v', quiet, ...flags, 'object.d'];
        const { stdout, stderr } = spawnSync(program, words, { cwd: root, env, encoding: 'utf8' });
        return /^predefs +(.*)/m.exec(stdout + stderr)?.[1];
      };
      const differences = [];
      let skipped = 0;
      for (const flags of samples) {
        const printed = predefinedWith(flags);
        if (printed === undefined) {
          skipped++;
          continue;
        }
        // Only running LDC tells its LLVM release.
        const theirs = printed.split(' ').filter((name) => !name.startsWith('LDC_LLVM_'));
        const options = { env, workingFolder: root, flags, clientSettings: undefined };
        const [build] = commandLineProject(files, [], options).builds;
        const ours = versionsOf(build);
        const missing = theirs.filter((name) => !ours.has(name)).map((name) => `-${name}`);
        const extra = [...ours].filter((name) => !theirs.includes(name)).map((name) => `+${name}`);
        if (missing.length + extra.length > 0) differences.push([...flags, ':', ...missing, ...extra].join(' '));
        const written = flagsOf(build, { importPaths: [], stringImportPaths: [], aliases: [] });
        const [given, again] = [printed, predefinedWith(written)].map((names) =>
          [...new Set(names?.split(' '))].sort().join(),
        );
        if (given !== again) differences.push([...flags, 'is not', ...written].join(' '));
      }
      expect(differences).toEqual([]);
      expect(skipped).toBeLessThanOrEqual(samples.length / 5);
    },
    300_000,
  );
}
