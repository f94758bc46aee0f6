/** Wrong usage, or an input that cannot be read. It ends the command with its message and exit status 2. */
export class InputError extends Error {}
