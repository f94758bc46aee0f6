import type { Command } from 'commander';
import { diagnose, type Diagnostic } from '../features/diagnostics';
import { isWithin } from '../files/paths';
import { finish } from '../files/work';
import { addBuildCommand } from './build-command';
import { openInputs, type Inputs } from './inputs';
import { REPORTS } from './reports';

export function addCheckCommand(program: Command): void {
  addBuildCommand(program, 'check', '[options] [INPUT...] [FLAGS]', Object.keys(REPORTS))
    .description('report wrong module names, order-dependent imports and other faults')
    .option('--strict', 'fail on warnings too')
    .action(({ format, strict }: Options, command: Command) => {
      const inputs = openInputs(command.args);
      const diagnostics = diagnosticsOf(inputs);
      process.stdout.write(REPORTS[format](diagnostics, inputs));
      const fails = diagnostics.some(({ severity }) => severity === 'error' || (strict && severity === 'warning'));
      process.exitCode = fails ? 1 : 0;
    });
}

interface Options {
  readonly format: keyof typeof REPORTS;
  readonly strict?: boolean;
}

/** A folder inside a larger project gets its own diagnostics, and those of the project's set-up. */
function diagnosticsOf({ workspace, folders, roots }: Inputs): Diagnostic[] {
  const isAsked = ({ code, location }: Diagnostic): boolean =>
    roots.length > 0 ||
    !/^(?:module|import|syntax)-/.test(code) ||
    folders.some((folder) => isWithin(folder, location.path));
  return finish(diagnose(workspace)).filter(isAsked);
}
