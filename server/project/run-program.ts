// Runs a program of the user's where no project can configure it, within limits of time, memory and output.
import type { ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import nodePath from 'node:path';
import type { Readable } from 'node:stream';
import { causeOf } from '../files/failure-cause';
import { childProcess } from './lazy-libraries';

export interface ProgramCall {
  /** The program and its environment, as `mayRun` allowed them. */
  readonly command: string;
  readonly env: NodeJS.ProcessEnv;
  readonly words: readonly string[];
  /** Fills the folder where it runs. */
  readonly prepare?: (folder: string) => void;
  /** For standard input. Only a program that has one gets its standard output read. */
  readonly input?: string;
}

export interface RunOptions {
  readonly signal?: AbortSignal;
  readonly timeLimitMs?: number;
}

export type ProgramExit =
  /** `stderr` may be only the start of what it wrote. */
  | { readonly kind: 'exited'; readonly status: number; readonly stdout: string; readonly stderr: string }
  /** The reason follows the program's name in a sentence. */
  | { readonly kind: 'failed'; readonly reason: string }
  | { readonly kind: 'cancelled' };

/** It runs in a new, empty folder, which also takes its temporary files and is removed afterwards. Never rejects. */
export async function runProgram(call: ProgramCall, options: RunOptions = {}): Promise<ProgramExit> {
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
    folder = fs.mkdtempSync(nodePath.resolve(os.tmpdir(), 'dmodls-run-'));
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
const MAX_STDERR_BYTES = 4 * 2 ** 20;
const MAX_STDOUT_BYTES = 256 * 2 ** 20;

/**
 * Compile-time evaluation can fill all memory in seconds, and Node cannot set limits for a child. The limit on
 * processor time ends a program whose parent was killed. The program and its words are arguments, never script.
 */
const WITH_LIMITS = '{ ulimit -c 0; ulimit -d "$1"; ulimit -t "$2"; } 2>/dev/null; shift 2; exec "$@"';

/** What ends each program that is running, so that none outlives this process. */
const running = new Set<() => void>();
const ENDINGS = ['exit', 'SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** `cause` is an exit status, or a signal, which then takes its usual effect. */
function endAll(cause: number | NodeJS.Signals): void {
  for (const cleanUp of running) cleanUp();
  for (const event of ENDINGS) process.off(event, endAll);
  if (typeof cause === 'string') process.kill(process.pid, cause);
}

function start(
  { command, env, words, prepare, input }: ProgramCall,
  folder: string,
  timeLimitMs: number,
): ChildProcess {
  prepare?.(folder);
  const isPosix = process.platform !== 'win32';
  const limits = [Math.floor(os.totalmem() / 2048), Math.ceil(timeLimitMs / 500)].map(String);
  const [program, ...rest] = [
    ...(isPosix && fs.existsSync('/bin/sh') ? ['/bin/sh', '-c', WITH_LIMITS, 'sh', ...limits] : []),
    command,
    ...words,
  ];
  const pipe = input === undefined ? 'ignore' : 'pipe';
  const child = childProcess().spawn(program, rest, {
    cwd: folder,
    env: { ...env, PWD: folder, TMPDIR: folder, TMP: folder, TEMP: folder },
    stdio: [pipe, pipe, 'pipe'],
    detached: isPosix,
    windowsHide: true,
  });
  // A program that ends without reading its input shows that by its status.
  child.stdin?.on('error', () => undefined).end(input);
  return child;
}

function exitOf(child: ChildProcess, signal: AbortSignal | undefined, timeLimitMs: number): Promise<ProgramExit> {
  return new Promise((resolve) => {
    const end = (exit: ProgramExit): void => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', cancel);
      resolve(exit);
    };
    const fail = (reason: string): void => end({ kind: 'failed', reason });
    const cancel = (): void => end({ kind: 'cancelled' });
    const timer = setTimeout(() => fail(`was stopped after ${timeLimitMs / 1000} seconds`), timeLimitMs);
    signal?.addEventListener('abort', cancel);
    const stdout = collect(child.stdout, MAX_STDOUT_BYTES, () => fail('wrote more than 256 MiB'));
    const stderr = collect(child.stderr, MAX_STDERR_BYTES);
    child.on('error', (error) => fail(`could not be started: ${causeOf(error)}`));
    child.on('close', (status, ending) => {
      if (status === null) fail(`crashed or ran out of memory (${ending})`);
      else end({ kind: 'exited', status, stdout: stdout(), stderr: stderr() });
    });
  });
}

/** Gives the reader of what has come so far, up to about the limit. */
function collect(stream: Readable | null, limit: number, onExcess?: () => void): () => string {
  const chunks: Buffer[] = [];
  let size = 0;
  stream?.on('data', (chunk: Buffer) => {
    if (size < limit) chunks.push(chunk);
    else onExcess?.();
    size += chunk.length;
  });
  return () => Buffer.concat(chunks).toString();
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
  child.stdout?.destroy();
  child.stderr?.destroy();
}
