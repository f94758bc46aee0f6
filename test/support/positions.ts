/** The position of the first `needle` in the text, moved right by `shift`. */
export function positionOf(text, needle, shift = 0) {
  const lines = text.slice(0, text.indexOf(needle) + shift).split('\n');
  return { line: lines.length - 1, character: lines.at(-1).length };
}
