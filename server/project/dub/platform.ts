import type { CompilerKind } from '../../conditions/predefined-versions';

/** What dub's platform suffixes are matched against. */
export interface Platform {
  /** The most specific comes last. */
  readonly systems: readonly string[];
  readonly architecture: string;
  readonly compiler: CompilerKind;
}

export function hostPlatform(compiler: CompilerKind): Platform {
  return {
    systems: SYSTEMS[process.platform] ?? ['posix', process.platform],
    architecture: ARCHITECTURES[process.arch] ?? process.arch,
    compiler,
  };
}

/** A suffix names a system, an architecture and a compiler, in that order, and may leave any of them out. */
export function matchesPlatform({ systems, architecture, compiler }: Platform, suffix: string): boolean {
  const parts = suffix.split('-').filter((part) => part !== '');
  for (const accepted of [systems, [architecture], [compiler]]) if (accepted.includes(parts[0])) parts.shift();
  return parts.length === 0;
}

const SYSTEMS: Partial<Record<NodeJS.Platform, string[]>> = {
  win32: ['windows'],
  darwin: ['posix', 'darwin', 'osx'],
  sunos: ['posix', 'solaris'],
};
const ARCHITECTURES: Partial<Record<NodeJS.Architecture, string>> = { x64: 'x86_64', ia32: 'x86', arm64: 'aarch64' };
