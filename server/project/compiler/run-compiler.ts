import fs from 'node:fs';
import nodePath from 'node:path';
import { runProgram, type ProgramCall, type ProgramExit, type RunOptions } from '../run-program';
import { asResponseFile } from './spelling';

/** Each word passes `isPortableWord`. */
export interface CompilerCall extends Pick<ProgramCall, 'command' | 'env' | 'words'> {
  /** Files to copy into the folder where it runs, by their name there. */
  readonly copies: Readonly<Record<string, string>>;
}

/** `runProgram`, without the variables that would configure a compiler. */
export function runCompiler({ command, env, words, copies }: CompilerCall, options?: RunOptions): Promise<ProgramExit> {
  const isLong = words.join('" "').length > MAX_COMMAND_LENGTH;
  const prepare = (folder: string): void => {
    for (const [name, path] of Object.entries(copies)) fs.copyFileSync(path, nodePath.join(folder, name));
    if (isLong) fs.writeFileSync(nodePath.join(folder, 'flags.rsp'), asResponseFile(words));
  };
  const kept = Object.entries(env).filter(([name]) => !DROPPED_VARIABLES.has(name.toUpperCase()));
  // GDC translates its messages.
  const plain = { ...Object.fromEntries(kept), LC_ALL: 'C.UTF-8' };
  return runProgram({ command, env: plain, words: isLong ? ['@./flags.rsp'] : words, prepare }, options);
}

/** Windows takes 32,767 characters. */
const MAX_COMMAND_LENGTH = 30_000;

/** These add flags, name programs to run, or name files to write. */
const DROPPED_VARIABLES = new Set(
  `DFLAGS DDOCFILE CC CPPCMD CL _CL_ CCC_OVERRIDE_OPTIONS COMPILER_PATH GCC_EXEC_PREFIX GCC_COMPARE_DEBUG
   DEPENDENCIES_OUTPUT SUNPRO_DEPENDENCIES LANGUAGE`.split(/\s+/),
);
