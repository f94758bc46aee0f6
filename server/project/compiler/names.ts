import type { CompilerKind } from '../../conditions/predefined-versions';
import { baseName, withSlashes } from '../../files/paths';

/** The compiler that a program's path names, as in `/usr/bin/x86_64-linux-gnu-gdc-12`. */
export function compilerNamed(program: string): CompilerKind | undefined {
  const name = plainName(program);
  return name === undefined ? undefined : name[0] === 'l' ? 'ldc' : name[0] === 'g' ? 'gdc' : 'dmd';
}

/** Whether it is `ldmd2` or `gdmd`, which take DMD's flags and read the variable `DFLAGS`, unlike what they run. */
export function imitatesDmd(program: string): boolean {
  return /^(?:ldmd|gdmd)/.test(plainName(program) ?? '');
}

function plainName(program: string): string | undefined {
  const name = baseName(withSlashes(program));
  return /(?:^|-)(r?dmd|ldc2?|ldmd2?|gdc|gdmd)(?:-[\d.]+)?(?:\.exe)?$/.exec(name)?.[1];
}
