import fs from 'node:fs';
import { Socket } from 'node:net';
import { causeOf } from '../files/failure-cause';
import { printable, printableLines } from '../text/markup';
import { InputError } from './input-error';

/** Writes to standard output. Bytes, which are a file's own, pass unchanged unless they would reach a terminal. */
export function print(data: string | Buffer): void {
  const stdout: NodeJS.WritableStream = process.stdout;
  if (stdout instanceof Socket) {
    stdout.write(process.stdout.isTTY && typeof data !== 'string' ? printableLines(data.toString()) : data);
    return;
  }
  try {
    // For a file, Node's stream takes a write that a full disk cut short for a whole one.
    fs.writeFileSync(process.stdout.fd, data);
  } catch (error) {
    throw new InputError(outputFailure(error), { cause: error });
  }
}

/** One line on standard error. */
export function printNote(line: string): void {
  process.stderr.write(`${printable(line)}\n`);
}

/** A write to a pipe or a terminal fails after `print` has returned. */
export function handleLateOutputFailures(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    // A reader such as `head` may close the pipe early.
    if (error.code === 'EPIPE') process.exit();
    printNote(`dmodls: ${outputFailure(error)}`);
    process.exit(2);
  });
  // There is nowhere left to report it, and it must not change the exit status.
  process.stderr.on('error', () => undefined);
}

function outputFailure(error: unknown): string {
  return `cannot write to standard output: ${causeOf(error)}`;
}

/** Characters that JSON allows but that would act on a terminal are written as escapes. */
export function toJson(value: unknown): string {
  const json = JSON.stringify(value, undefined, 2).replace(/[^\n -~]/g, (character) =>
    printable(character) === character ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  return `${json}\n`;
}

/** Columns padded to their widest cell. */
export function toColumns(rows: readonly (readonly string[])[]): string {
  const widths = (rows[0] ?? []).map((_, column) =>
    rows.reduce((width, row) => Math.max(width, row[column].length), 0),
  );
  return rows
    .map(
      (row) =>
        `${row
          .map((cell, column) => printable(cell).padEnd(widths[column]))
          .join('  ')
          .trimEnd()}\n`,
    )
    .join('');
}
