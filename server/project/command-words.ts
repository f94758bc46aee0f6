/**
 * Splits a response file or a command into words. Quotes group and are dropped, and `#` at the start of a word begins a
 * comment. A backslash escapes only a quote or a space, so that Windows paths survive.
 */
export function splitWords(text: string): string[] {
  const words: string[] = [];
  for (const [word] of text.matchAll(/#[^\r\n]*|(?:\\["' ]|"(?:\\"|[^"])*"|'[^'\r\n]*'|\S)+/g)) {
    if (!word.startsWith('#')) words.push(word.replace(/\\(["' ])|"((?:\\"|[^"])*)"|'([^']*)'/g, unquote));
  }
  return words;
}

function unquote(_: string, escaped?: string, doubleQuoted?: string, singleQuoted?: string): string {
  return escaped ?? doubleQuoted?.replaceAll('\\"', '"') ?? singleQuoted ?? '';
}
