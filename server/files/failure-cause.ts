import { getSystemErrorMap } from 'node:util';

/** The cause of a failure in plain words ("permission denied"), without the code and call that Node adds. */
export function causeOf(error: unknown): string {
  if (typeof error !== 'object' || error === null || !('message' in error)) return String(error);
  const known = 'errno' in error && typeof error.errno === 'number' && getSystemErrorMap().get(error.errno);
  return known ? known[1] : String(error.message);
}

/** Runs `action`. A failure comes out as an Error that reads "subject: cause". */
export function namingFailure<Result>(subject: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new Error(`${subject}: ${causeOf(error)}`, { cause: error });
  }
}
