// Runs a compiler where no project can configure it, within limits of time, memory and output.
import type { ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import nodePath from 'node:path';
import { causeOf } from '../../files/failure-cause';
import { childProcess } from '../lazy-libraries';
import { asResponseFile } from './spelling';

export interface CompilerCall {
  /** The program and its environment, as `mayRun` allowed them. */
  readonly command: string;
  readonly env: NodeJS.ProcessEnv;
  /** Each passes `isPortableWord`. */
  readonly words: readonly string[];
  /** Files to copy into the folder where it runs, by their name there. */
  readonly copies: Readonly<Record<string, string>>;
}

export interface RunOptions {
  readonly signal?: AbortSignal;
  readonly timeLimitMs?: number;
}

export type CompilerExit =
  /** `output` is standard error, or the start of it. */
  | { readonly kind: 'exited'; readonly status: number; readonly output: string }
  /** The reason follows the program's name in a sentence. */
  | { readonly kind: 'failed'; readonly reason: string }
  | { readonly kind: 'cancelled' };

/** It runs in a new, empty folder, which also takes its temporary files and is removed afterwards. Never rejects. */
export async function runCompiler(call: CompilerCall, options: RunOptions = {}): Promise<CompilerExit> {
  if (options.signal?.aborted) return { kind: 'cancelled' };
  let folder: string | undefined;
  let child: ChildProcess | undefined;
  const cleanUp = (): void => {
    if (child) stop(child);
    try {
      if (folder) fs.rmSync(folder, { recursive: true, force: true });
    } catch {
      // Windows holds on to the folder of a process that is still ending.
    }
  };
  if (running.add(cleanUp).size === 1) for (const event of ENDINGS) process.on(event, endAll);
  try {
    folder = fs.mkdtempSync(nodePath.resolve(os.tmpdir(), 'dmodls-compiler-'));
    const { signal, timeLimitMs = TIME_LIMIT_MS } = options;
    child = start(call, folder, timeLimitMs);
    return await exitOf(child, signal, timeLimitMs);
  } catch (error) {
    return { kind: 'failed', reason: `could not be started: ${causeOf(error)}` };
  } finally {
    cleanUp();
    running.delete(cleanUp);
    if (running.size === 0) for (const event of ENDINGS) process.off(event, endAll);
  }
}

const TIME_LIMIT_MS = 60_000;
const MAX_OUTPUT_BYTES = 4 * 1024 * 1024;
/** Windows takes 32,767 characters. */
const MAX_COMMAND_LENGTH = 30_000;

/** These add flags, name programs to run, or name files to write. */
const DROPPED_VARIABLES = new Set(
  `DFLAGS DDOCFILE CC CPPCMD CL _CL_ CCC_OVERRIDE_OPTIONS COMPILER_PATH GCC_EXEC_PREFIX GCC_COMPARE_DEBUG
   DEPENDENCIES_OUTPUT SUNPRO_DEPENDENCIES LANGUAGE PWD`.split(/\s+/),
);

/**
 * Compile-time evaluation can fill all memory in seconds, and Node cannot set limits for a child. The limit on
 * processor time ends a compiler whose parent was killed. The program and its words are arguments, never script.
 */
const WITH_LIMITS = '{ ulimit -c 0; ulimit -d "$1"; ulimit -t "$2"; } 2>/dev/null; shift 2; exec "$@"';

/** What ends each compiler that is running, so that none outlives this process. */
const running = new Set<() => void>();
const ENDINGS = ['exit', 'SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** `cause` is an exit status, or a signal, which then takes its usual effect. */
function endAll(cause: number | NodeJS.Signals): void {
  for (const cleanUp of running) cleanUp();
  for (const event of ENDINGS) process.off(event, endAll);
  if (typeof cause === 'string') process.kill(process.pid, cause);
}

function start({ command, env, words, copies }: CompilerCall, folder: string, timeLimitMs: number): ChildProcess {
  for (const [name, path] of Object.entries(copies)) fs.copyFileSync(path, nodePath.join(folder, name));
  const isLong = words.join('" "').length > MAX_COMMAND_LENGTH;
  if (isLong) fs.writeFileSync(nodePath.join(folder, 'flags.rsp'), asResponseFile(words));
  const isPosix = process.platform !== 'win32';
  const limits = [Math.floor(os.totalmem() / 2048), Math.ceil(timeLimitMs / 500)].map(String);
  const [program, ...rest] = [
    ...(isPosix && fs.existsSync('/bin/sh') ? ['/bin/sh', '-c', WITH_LIMITS, 'sh', ...limits] : []),
    command,
    ...(isLong ? ['@./flags.rsp'] : words),
  ];
  const kept = Object.entries(env).filter(([name]) => !DROPPED_VARIABLES.has(name.toUpperCase()));
  return childProcess().spawn(program, rest, {
    cwd: folder,
    // GDC translates its messages.
    env: { ...Object.fromEntries(kept), LC_ALL: 'C.UTF-8', TMPDIR: folder, TMP: folder, TEMP: folder },
    stdio: ['ignore', 'ignore', 'pipe'],
    detached: isPosix,
    windowsHide: true,
  });
}

function exitOf(child: ChildProcess, signal: AbortSignal | undefined, timeLimitMs: number): Promise<CompilerExit> {
  return new Promise((resolve) => {
    const end = (exit: CompilerExit): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', cancel);
      resolve(exit);
    };
    const fail = (reason: string): void => end({ kind: 'failed', reason });
    const cancel = (): void => end({ kind: 'cancelled' });
    const timer = setTimeout(() => fail(`was stopped after ${timeLimitMs / 1000} seconds`), timeLimitMs);
    signal?.addEventListener('abort', cancel);
    const chunks: Buffer[] = [];
    let size = 0;
    child.stderr?.on('data', (chunk: Buffer) => {
      if (size < MAX_OUTPUT_BYTES) chunks.push(chunk);
      size += chunk.length;
    });
    child.on('error', (error) => fail(`could not be started: ${causeOf(error)}`));
    child.on('close', (status, ending) => {
      if (status === null) fail(`crashed or ran out of memory (${ending})`);
      else end({ kind: 'exited', status, output: Buffer.concat(chunks).toString() });
    });
  });
}

/** Ends its whole process group: `gdc`, `ldmd2` and wrapper scripts leave the work to another process. */
function stop(child: ChildProcess): void {
  const hasEnded = (child.exitCode !== null || child.signalCode !== null) && child.stderr?.readableEnded;
  if (child.pid === undefined || hasEnded) return;
  try {
    if (process.platform === 'win32') child.kill();
    else process.kill(-child.pid, 'SIGKILL');
  } catch {
    // It has just ended by itself.
  }
  child.stderr?.destroy();
}
