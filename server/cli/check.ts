import type { Command } from 'commander';
import { diagnose, type Diagnostic } from '../features/diagnostics/diagnostics';
import { isWithin } from '../files/paths';
import { finish } from '../files/work';
import { addBuildCommand } from './build-command';
import { withCompilerMessages, type Checked } from './compile';
import { draftFixes } from './fix';
import { diffOf, writeDraft } from './fix-output';
import { openInputs, type Inputs } from './inputs';
import { uninterrupted } from './interrupts';
import { print, printNote } from './output';
import { REPORTS } from './reports';
import { noteSkippedFixtures } from './skipped-fixtures';

export function addCheckCommand(program: Command): void {
  addBuildCommand(program, 'check', '[options] [INPUT...] [FLAGS]', Object.keys(REPORTS))
    .description('report undefined names, wrong module names, order-dependent imports and other faults')
    .option('--strict', 'fail on warnings too')
    .option('--modules-only', 'check modules, imports and syntax, but resolve no names')
    .option('--compile', 'also run the compiler, without output, and report its messages')
    .option('--fix', 'apply the fixes that are unambiguous, then report what remains')
    .option('--diff', 'print what --fix would change as a unified diff, and write nothing')
    .action(async (options: Options, command: Command) => {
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
}

/** Gives the diagnostics of the files as they are on disk afterwards. */
async function run(opened: Inputs, words: readonly string[], options: Options): Promise<Checked> {
  const { format, fix, diff, modulesOnly = false } = options;
  const fixed = fix || diff ? draftFixes(opened, words, (inputs) => diagnosticsOf(inputs, true)) : undefined;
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
  const diagnostics = fixed && modulesOnly ? fixed.diagnostics : diagnosticsOf(inputs, modulesOnly);
  const checked = options.compile ? await withCompilerMessages(inputs, diagnostics) : { diagnostics, isComplete: true };
  print(REPORTS[format](checked.diagnostics, inputs));
  return checked;
}

/** A folder inside a larger project gets its own diagnostics, and those of the project's set-up. */
function diagnosticsOf({ workspace, folders, roots }: Inputs, modulesOnly: boolean): Diagnostic[] {
  const isAsked = ({ code, location }: Diagnostic): boolean =>
    roots.length > 0 ||
    !/^(?:module|import|syntax|name|member)-/.test(code) ||
    folders.some((folder) => isWithin(folder, location.path));
  return finish(diagnose(workspace, { modulesOnly, unitTestsAsBuilt: roots.length > 0 })).filter(isAsked);
}
