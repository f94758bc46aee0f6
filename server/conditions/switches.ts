/**
 * The compiler flags that change what compiles and run nothing, in no compiler's spelling. A field is absent where no
 * flag was given, so that the compiler's default applies.
 */
export interface Switches {
  readonly release?: boolean;
  readonly betterC?: boolean;
  /** Run-time checks that a flag turns on or off, whatever `release` and `unittest` say. */
  readonly asserts?: boolean;
  readonly preconditions?: boolean;
  readonly postconditions?: boolean;
  readonly invariants?: boolean;
  readonly boundsCheck?: 'on' | 'safeonly' | 'off';
  /** Parts of the runtime that can be left out one by one. */
  readonly moduleInfo?: boolean;
  readonly exceptions?: boolean;
  readonly typeInfo?: boolean;

  readonly coverage?: boolean;
  readonly ddoc?: boolean;
  readonly optimize?: boolean;
  readonly profile?: boolean;
  readonly profileGC?: boolean;
  readonly sanitizers?: readonly string[];

  /** `x32` is a 64-bit processor with 32-bit pointers. */
  readonly model?: '32' | '64' | 'x32';
  /** DMD's `-os=`. */
  readonly system?: string;
  /** `-march=`: an architecture for LDC, a processor for GDC. */
  readonly architecture?: string;
  readonly cpu?: string;
  /** As in `-mattr=`: `+avx2`, `-sse`. */
  readonly cpuFeatures?: readonly string[];
  readonly floatAbi?: FloatAbi;
  readonly relocation?: 'pic' | 'pie' | 'static';

  /** The names after `-preview=` and `-revert=`. */
  readonly previews?: readonly string[];
  readonly reverts?: readonly string[];
  readonly edition?: string;
  readonly cppStandard?: string;
  readonly checkAction?: string;
  readonly allInstances?: boolean;
  readonly ignoresUnknownPragmas?: boolean;
  readonly deprecations?: 'allow' | 'warn' | 'error';
  readonly warnings?: 'warn' | 'error';
}

export type FloatAbi = 'soft' | 'softfp' | 'hard';

/** As if the flags of `later` followed those of `earlier`: lists grow, and other values are replaced. */
export function mergeSwitches(earlier: Switches, later: Switches): Switches {
  const merged = { ...earlier, ...later };
  for (const key of ['sanitizers', 'cpuFeatures', 'previews', 'reverts'] as const) {
    if (earlier[key] && later[key]) merged[key] = [...new Set([...earlier[key], ...later[key]])];
  }
  return merged;
}
