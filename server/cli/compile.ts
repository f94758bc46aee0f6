import { compilationsOf, type Compilation } from '../features/compiler-check/compilations';
import { forEachInParallel, prepareCheck, type Outcome } from '../features/compiler-check/compiler-check';
import { CompilerResults } from '../features/compiler-check/results';
import type { Diagnostic } from '../features/diagnostics/diagnostics';
import { isWithin } from '../files/paths';
import { finish } from '../files/work';
import { addTo } from '../text/lists';
import type { Inputs } from './inputs';
import { printNote } from './output';

export interface Checked {
  readonly diagnostics: readonly Diagnostic[];
  /** False if a compilation could not be checked, which a line on standard error explains. */
  readonly isComplete: boolean;
}

/** For `check --compile`: our diagnostics with the compiler's, by file and then by position. */
export async function withCompilerMessages(
  { workspace, folders, roots }: Inputs,
  ours: readonly Diagnostic[],
): Promise<Checked> {
  const isAsked = (path: string): boolean => [...roots, ...folders].some((input) => isWithin(input, path));
  const compilations = finish(compilationsOf(workspace, ({ sources }) => sources.some(isAsked)));
  const outcomes = new Map<Compilation, Outcome>();
  await forEachInParallel(compilations, async (compilation) => {
    outcomes.set(compilation, await prepareCheck(workspace, compilation, true)());
  });
  const results = new CompilerResults(workspace);
  const failures = new Set<string>();
  for (const compilation of compilations) {
    const outcome = outcomes.get(compilation);
    if (outcome?.kind === 'messages') results.set(compilation, outcome.messages);
    if (outcome?.kind === 'failure') failures.add(outcome.message);
  }
  for (const message of failures) printNote(`dmodls: ${message}`);

  const byFile = new Map<string, Diagnostic[]>();
  for (const each of ours) addTo(byFile, each.location.path, each);
  const all = finish(results.addTo(byFile));
  return {
    diagnostics: [...all.keys()].sort().flatMap((path) => all.get(path) ?? []),
    isComplete: failures.size === 0,
  };
}
