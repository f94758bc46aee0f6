// What the installed compilers cannot show: DMD, and newer releases. The values are those of the compilers' sources.
import { versionsImpliedBy, versionsOf } from '../../server/conditions/predefined-versions';
import { FileStore } from '../../server/files/file-store';
import { emptyBuild } from '../../server/project/build';
import { applyFlags } from '../../server/project/flags';

test.each([
  ['dmd', 111, '-os=osx', 'OSX D_PIC -Apple -linux'],
  ['dmd', 112, '-target=x86_64-apple-darwin', 'OSX Apple D_ObjectiveC D_SIMD'],
  ['ldc', 112, '-mtriple=arm64-apple-ios', 'iOS -Apple -OSX'],
  ['ldc', 113, '-mtriple=arm64-apple-xros', 'VisionOS Apple Posix'],
  ['dmd', 109, '-target=x86_64-linux', 'CppRuntime_Gcc ELFv1 -CppRuntime_GNU -D_PIC'],
  ['dmd', 110, '-target=x64-linux-musl -fPIE', 'CppRuntime_GNU CRuntime_Musl D_PIE -D_PIC -DRuntime_Use_Libunwind'],
  ['dmd', 111, '-target=x86_64-windows -m32', 'Win32 X86 D_InlineAsm CRuntime_Microsoft -Win64 -D_LP64 -Posix'],
  ['dmd', 111, '-target=x86_64+avx2-freebsd14', 'D_AVX D_AVX2 FreeBSD_14'],
  ['dmd', 113, '-O -profile -profile=gc', 'D_Optimized D_Profile D_ProfileGC'],
  ['dmd', 112, '-profile -fsanitize=address', '-D_Profile -LDC_AddressSanitizer'],
  ['ldc', 106, '-fno-rtti -fno-exceptions', 'D_ModuleInfo -D_TypeInfo -D_Exceptions'],
  ['ldc', 110, '-mtriple=wasm32-unknown-emscripten', 'Emscripten linux CRuntime_Musl'],
  ['ldc', 112, '-mtriple=wasm32-wasi', 'WASI -Posix -D_HardFloat'],
  ['ldc', 113, '-mtriple=wasm32-wasip2', 'WASI WASIp2 Posix D_HardFloat'],
  ['ldc', 113, '-mtriple=loongarch64-linux-gnu', 'LoongArch64 LoongArch_HardFloat ELFv1'],
  ['ldc', 100, '-mtriple=arm-none-newlibeabi', 'FreeStanding CRuntime_Newlib ARM_SoftFP'],
])('%s with front end %i and %s', (compiler, frontend, flags, expected) => {
  const base = { ...emptyBuild('', '/w'), compiler, frontend };
  const source = { folder: '/w', origin: '', owner: 'project' };
  const versions = versionsOf(applyFlags(new FileStore(), base, flags.split(' '), source).build);
  const names = expected.replaceAll('-', '').split(' ');
  expect(names.map((name) => (versions.has(name) ? name : `-${name}`)).join(' ')).toBe(expected);
});

test.each([
  ['Windows', { Win64: true, Posix: false, linux: false }],
  ['Win32', { Windows: true, Win64: false }],
  ['linux', { Posix: true, CRuntime_Glibc: true, Android: false, Windows: false }],
  ['Apple', { OSX: true, linux: false }],
  ['BigEndian', { LittleEndian: false, X86_64: false }],
  ['D_X32', { X86_64: true, D_LP64: false }],
  ['D_SoftFloat', { ARM: true, D_HardFloat: false }],
  ['GNU', { LDC: false }],
])('what %s implies', (name, implied) => {
  expect(Object.fromEntries(versionsImpliedBy(name))).toMatchObject(implied);
});
