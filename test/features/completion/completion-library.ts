import { writeTree } from '../../support/tree';

/** Settings that replace the installed standard library by a tiny one. */
export function withoutPhobos() {
  return {
    stdlibPaths: [
      writeTree({ 'object.d': 'module object; alias string = immutable(char)[];', 'std/stdio.d': 'module std.stdio;' }),
    ],
  };
}
