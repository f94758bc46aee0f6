/** Wrong usage, or a file that cannot be read or written. It ends the command with its message and exit status 2. */
export class InputError extends Error {}
