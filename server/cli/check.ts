import type { Command } from 'commander';
import { diagnose, type Diagnostic } from '../features/diagnostics/diagnostics';
import { baseName, isWithin } from '../files/paths';
import { addBuildCommand } from './build-command';
import { withCompilerMessages, type Checked } from './compile';
import { draftFixes } from './fix';
import { diffOf, writeDraft } from './fix-output';
import { InputError } from './input-error';
import { openInputs, type Inputs } from './inputs';
import { uninterrupted } from './interrupts';
import { print, printNote } from './output';
import { Progress } from './progress';
import { REPORTS } from './reports';
import { noteSkippedFixtures } from './skipped-fixtures';

export function addCheckCommand(program: Command): void {
  addBuildCommand(program, 'check', '[options] [INPUT...] [FLAGS]', Object.keys(REPORTS))
    .description('report undefined names, wrong module names, order-dependent imports and other faults')
    .option('--strict', 'fail on warnings too')
    .option('--modules-only', 'check modules, imports and syntax, but resolve no names')
    .option('--compile', 'also run the compiler, without output, and report its messages')
    .option('--fix', 'apply the fixes that are unambiguous, then report what remains')
    .option('--remove-unused', 'with --fix or --diff, also remove unused imports')
    .option('--show-unused', 'list the unused imports even where they would crowd the output')
    .option('--diff', 'print what --fix would change as a unified diff, and write nothing')
    .action(async (options: Options, command: Command) => {
      refuseConflicts(options);
      const opened = openInputs(command.args);
      const { diagnostics, isComplete } = await run(opened, command.args, options);
      noteSkippedFixtures(opened);
      const fails = diagnostics.some(
        ({ severity }) => severity === 'error' || (options.strict && severity === 'warning'),
      );
      const isUnread = diagnostics.some(
        ({ code, location }) => code === 'file-unreadable' && opened.roots.includes(location.path),
      );
      process.exitCode = isUnread || !isComplete ? 2 : fails ? 1 : 0;
    });
}

interface Options {
  readonly format: keyof typeof REPORTS;
  readonly strict?: boolean;
  readonly modulesOnly?: boolean;
  readonly compile?: boolean;
  readonly fix?: boolean;
  readonly diff?: boolean;
  readonly removeUnused?: boolean;
  readonly showUnused?: boolean;
}

function refuseConflicts({ removeUnused, showUnused, fix, diff, modulesOnly }: Options): void {
  if (removeUnused && !fix && !diff) throw new InputError('--remove-unused needs --fix, or --diff for a preview.');
  if ((removeUnused || showUnused) && modulesOnly)
    throw new InputError('--modules-only resolves no names, so it finds no unused imports.');
}

/** Gives the diagnostics of the files as they are on disk afterwards. */
async function run(opened: Inputs, words: readonly string[], options: Options): Promise<Checked> {
  const { format, fix, diff, removeUnused, modulesOnly = false } = options;
  const diagnoseAll = removeUnused ? (inputs: Inputs): Diagnostic[] => diagnosticsOf(inputs, false) : undefined;
  const fixed =
    fix || diff ? draftFixes(opened, words, (inputs) => diagnosticsOf(inputs, true), diagnoseAll) : undefined;
  for (const note of fixed?.obstructed ?? []) printNote(`Not fixed: ${note}`);
  if (fixed && diff) {
    print(diffOf(fixed.draft, opened));
    return { diagnostics: diagnosticsOf(opened, modulesOnly), isComplete: true };
  }
  if (fixed) {
    await uninterrupted(() => {
      writeDraft(fixed.draft, opened);
      for (const note of fixed.notes) printNote(`Fixed ${note}`);
    });
  }
  const inputs = fixed?.inputs ?? opened;
  const diagnostics = fixed && (modulesOnly || removeUnused) ? fixed.diagnostics : diagnosticsOf(inputs, modulesOnly);
  const checked = options.compile ? await withCompilerMessages(inputs, diagnostics) : { diagnostics, isComplete: true };
  const isForPeople = (format === 'text' || format === 'github') && !options.showUnused;
  const listed = isForPeople ? withoutCrowding(checked.diagnostics) : checked.diagnostics;
  print(REPORTS[format](listed, inputs));
  const count = checked.diagnostics.length - listed.length;
  if (count > 0) {
    const [subject, pronoun] = count > 1 ? [`${count} unused imports are`, 'them'] : ['1 unused import is', 'it'];
    printNote(`${subject} not shown. --show-unused lists ${pronoun}, and --fix --remove-unused removes ${pronoun}.`);
  }
  return checked;
}

/** Hints of unused imports are listed only if they are few, and nothing graver is. */
function withoutCrowding(diagnostics: readonly Diagnostic[]): readonly Diagnostic[] {
  const isQuiet = diagnostics.length <= MAX_HINTS && diagnostics.every(({ severity }) => severity === 'hint');
  return isQuiet
    ? diagnostics
    : diagnostics.filter(({ code, severity }) => code !== 'import-unused' || severity !== 'hint');
}

const MAX_HINTS = 10;

/** A folder inside a larger project gets its own diagnostics, and those of the project's set-up. */
function diagnosticsOf({ workspace, folders, roots }: Inputs, modulesOnly: boolean): Diagnostic[] {
  const isWanted = (path: string): boolean => roots.length > 0 || folders.some((folder) => isWithin(folder, path));
  const progress = new Progress('Reading modules');
  let count = 0;
  const onResolving = (path: string): void => {
    progress.text = `Checking names in file ${++count}: ${baseName(path)}`;
  };
  return progress
    .finish(diagnose(workspace, { modulesOnly, unitTestsAsBuilt: roots.length > 0, isWanted, onResolving }))
    .filter(({ code, location }) => isWanted(location.path) || !/^(?:module|import|syntax|name|member)-/.test(code));
}
