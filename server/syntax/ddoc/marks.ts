// Between expansion and output, documentation is one string in which private-use characters carry the structure.
// They are removed from the source first, so no comment can forge them.

export const CODE_START = '\uf780';
export const CODE_END = '\uf781';
export const BOLD = '\uf782';
export const ITALIC = '\uf783';
/** A link is its start, the address, its middle, the label and its end. */
export const LINK_START = '\uf784';
export const LINK_MIDDLE = '\uf785';
export const LINK_END = '\uf786';
/** Starts a line that holds a code block: the language, a space, and the masked code. */
export const CODE_BLOCK = '\uf787';
export const CODE_BLOCK_END = '\uf78a';
/** One column of indentation that is kept. */
export const INDENT = '\uf788';
export const BULLET = '\uf789';

/** Hides all meaning of the ASCII punctuation and line ends in the text until `unmask`. */
export function mask(text: string): string {
  return text.replace(/[\n!-/:-@[-`{-~]/g, (character) => String.fromCharCode(MASKS + character.charCodeAt(0)));
}

export function unmask(text: string): string {
  return text.replace(MASKED, (character) => String.fromCharCode(character.charCodeAt(0) - MASKS));
}

export const MASKED = /[\uf700-\uf77f]/g;

export function withoutReservedCharacters(source: string): string {
  return source.replace(/[\uf700-\uf78f]/g, '\ufffd');
}

/** The words alone, with links reduced to their labels. */
export function unmarked(text: string): string {
  return text.replace(/\uf784[^\uf784\uf785]*\uf785|\uf787\w*|[\uf780-\uf78f]/g, '');
}

/** Masked line ends go too. */
export function oneLine(text: string): string {
  return text.replace(/[\s\uf70a\uf788]+/g, ' ').trim();
}

export function code(text: string): string {
  const words = oneLine(unmarked(text));
  return words && CODE_START + mask(words) + CODE_END;
}

export function codeBlock(language: string, text: string): string {
  return `\n\n${CODE_BLOCK}${language} ${mask(unmarked(text))}${CODE_BLOCK_END}\n\n`;
}

/** Text of several blocks stays as it is. */
export function emphasis(mark: typeof BOLD | typeof ITALIC, text: string): string {
  const words = oneLine(text.replaceAll(mark, ''));
  if (words === '' || words.includes(CODE_BLOCK) || words.includes(BULLET)) return text;
  return mark + words + mark + (text.trimEnd() === text ? '' : ' ');
}

/** Only web addresses become links. */
export function link(address: string, label: string): string {
  const target = unmask(unmarked(address)).trim();
  const words =
    oneLine(label.includes(LINK_START) || label.includes(CODE_BLOCK) ? unmarked(label) : label) || mask(target);
  return /^https?:\/\/\S+$/.test(target) ? LINK_START + mask(target) + LINK_MIDDLE + words + LINK_END : words;
}

export function paragraph(text: string): string {
  return `\n\n${text.trim()}\n\n`;
}

export function heading(text: string): string {
  return paragraph(emphasis(BOLD, text));
}

export function listItem(text: string): string {
  const lines = text.trim().split('\n');
  const first = lines[0].startsWith(CODE_BLOCK) ? `\n${INDENT}${INDENT}` : '';
  return `\n${BULLET}${first}${lines.map((line) => line.trim()).join(`\n${INDENT}${INDENT}`)}\n`;
}

const MASKS = 0xf700;
