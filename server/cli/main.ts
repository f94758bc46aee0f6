import fs from 'node:fs';
import path from 'node:path';
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { printableLines } from '../text/markup';
import { addArchiveCommand } from './archive';
import { addCheckCommand } from './check';
import { addDepsCommand } from './deps';
import { addDoctorCommand } from './doctor';
import { addFlagsCommand } from './flags';
import { InputError } from './input-error';
import { addModulesCommand } from './modules';
import { handleLateOutputFailures, print } from './output';
import { addSetupCommand } from './setup';
import { addWhichCommand } from './which';

/** Sets the exit status: 0 for no error, 1 for errors found, 2 for wrong usage or failed reading or writing. */
export async function runCommandLine(words: readonly string[]): Promise<void> {
  const program = new Command('dmodls')
    .description('A language server and checker for D that finds modules exactly as the compiler does.')
    .version(version, '--version')
    .option('--stdio', 'run the language server; the default when there is no command and input is no terminal')
    .enablePositionalOptions()
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .addHelpText('after', closingHelp)
    .configureOutput({ writeOut: print, writeErr: printFailure })
    .exitOverride();
  for (const add of COMMANDS) add(program);
  handleLateOutputFailures();
  try {
    await program.parseAsync(words, { from: 'user' });
  } catch (error) {
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
    if (error instanceof InputError) printFailure(`dmodls: ${error.message}\n`);
    else if (!(error instanceof CommanderError)) printFailure(`dmodls: internal error: ${(error as Error).stack}\n`);
  }
}

function closingHelp(): string {
  return `
The exit status is 0 for no error, 1 for errors found, and 2 for wrong usage or
failed reading or writing. \`dmodls COMMAND --help\` gives a command's arguments.

The manual starts at ${path.join(fs.realpathSync(process.argv[1]), '../../README.md')}`;
}

function printFailure(text: string): void {
  process.stderr.write(printableLines(text));
}

const COMMANDS = [
  addCheckCommand,
  addDepsCommand,
  addFlagsCommand,
  addWhichCommand,
  addModulesCommand,
  addArchiveCommand,
  addDoctorCommand,
  addSetupCommand,
];
