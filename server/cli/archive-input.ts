import { causeOf } from '../files/failure-cause';
import { entriesOfBytes, MAX_HAR_BYTES, withArchive, type Entry } from '../files/whole-archive';
import { InputError } from './input-error';

export const STANDARD_STREAM = '-';

/** `use` must read the entries before its first `await`, when the file is closed. */
export function reading(file: string, use: (entries: Entry[]) => void | Promise<void>): Promise<void> {
  return refusing(async () =>
    file === STANDARD_STREAM ? use(entriesOfBytes(labelOf(file), await readStandardInput())) : withArchive(file, use),
  );
}

/** Turns whatever the action throws into a refusal of the command. */
export async function refusing(action: () => Promise<void>): Promise<void> {
  try {
    await action();
  } catch (error) {
    throw new InputError(causeOf(error), { cause: error });
  }
}

async function readStandardInput(): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_HAR_BYTES) throw new Error('standard input: larger than the limit of 256 MiB');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

export function labelOf(file: string): string {
  return file === STANDARD_STREAM ? 'standard input' : file;
}
