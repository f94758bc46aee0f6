/** The `buildOptions` that change what compiles, in DMD's spelling. */
export const FLAG_OF_OPTION: ReadonlyMap<string, string> = new Map([
  ['debugMode', '-debug'],
  ['unittests', '-unittest'],
  ['betterC', '-betterC'],
  ['releaseMode', '-release'],
  ['coverage', '-cov'],
  ['coverageCTFE', '-cov=ctfe'],
  ['noBoundsCheck', '-noboundscheck'],
  ['optimize', '-O'],
  ['profile', '-profile'],
  ['profileGC', '-profile=gc'],
  ['pic', '-fPIC'],
  ['ignoreUnknownPragmas', '-ignore'],
  ['warnings', '-wi'],
  ['warningsAsErrors', '-w'],
  ['ignoreDeprecations', '-d'],
  ['deprecationWarnings', '-dw'],
  ['deprecationErrors', '-de'],
]);

/** dub turns these into build options, which unlike other flags do not pass from a package to its users. */
export const OPTION_FLAGS: ReadonlySet<string> = new Set(FLAG_OF_OPTION.values());

/** What `buildRequirements` say of warnings and deprecations. Warnings are errors unless they say otherwise. */
export function flagsOfRequirements(requirements: readonly string[]): string[] {
  const has = (name: string): boolean => requirements.includes(name);
  return [
    ...(has('silenceWarnings') ? [] : [has('allowWarnings') ? '-wi' : '-w']),
    ...(has('silenceDeprecations') ? ['-d'] : has('disallowDeprecations') ? ['-de'] : []),
  ];
}
