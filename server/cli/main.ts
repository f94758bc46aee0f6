import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { addArchiveCommand } from './archive';
import { addCheckCommand } from './check';
import { addDepsCommand } from './deps';
import { addDoctorCommand } from './doctor';
import { InputError } from './input-error';
import { addModulesCommand } from './modules';
import { printable } from './output';
import { addSetupCommand } from './setup';
import { addWhichCommand } from './which';

/** Sets the exit status: 0 for no error, 1 for errors found, 2 for wrong usage or an input that cannot be read. */
export async function runCommandLine(words: readonly string[]): Promise<void> {
  const program = new Command('dmodls')
    .description('A language server and checker for D that finds modules exactly as the compiler does.')
    .version(version, '--version')
    .option('--stdio', 'run the language server; the default when there is no command and input is no terminal')
    .enablePositionalOptions()
    .exitOverride();
  for (const add of COMMANDS) add(program);
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', () => process.exit());
  try {
    await program.parseAsync(words, { from: 'user' });
  } catch (error) {
    process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
    if (error instanceof InputError)
      process.stderr.write(`dmodls: ${error.message.split('\n').map(printable).join('\n')}\n`);
    else if (!(error instanceof CommanderError))
      process.stderr.write(`dmodls: internal error: ${(error as Error).stack}\n`);
  }
}

const COMMANDS = [
  addCheckCommand,
  addDepsCommand,
  addWhichCommand,
  addModulesCommand,
  addArchiveCommand,
  addDoctorCommand,
  addSetupCommand,
];
