export type MarkupFormat = 'markdown' | 'plaintext';

/**
 * Users' text for one line of a terminal, a log or an editor. It keeps its length and its tabs, and loses whatever would
 * act there instead of showing: control characters, line breaks, and the marks that reverse the direction of text.
 */
export function printable(text: string): string {
  return text.replace(ACTIVE_CHARACTERS, (character) => (/[\s\x85]/.test(character) ? ' ' : '\ufffd'));
}

/** `printable` for text of several lines. Each line ending becomes a line feed. */
export function printableLines(text: string): string {
  return text
    .split(/\r\n|[\r\n\u2028\u2029]/)
    .map(printable)
    .join('\n');
}

/** Users' text, such as a path, shown literally. */
export function literal(text: string, format: MarkupFormat): string {
  const line = printable(text).replaceAll('\t', ' ');
  if (format === 'plaintext') return line;
  const ticks = ticksAround(line, 1);
  const padding = line.includes('`') ? ' ' : '';
  return ticks + padding + line + padding + ticks;
}

export function codeBlock(code: string, format: MarkupFormat): string {
  const fence = ticksAround(code, 3);
  return printableLines(format === 'plaintext' ? code : `${fence}d\n${code}\n${fence}`);
}

/** Leaves out the empty ones. The result is printable, whatever the parts hold. */
export function paragraphs(...parts: readonly (string | undefined)[]): string {
  return printableLines(parts.filter(Boolean).join('\n\n'));
}

const ACTIVE_CHARACTERS = /[^\P{Cc}\t]|[\u2028-\u202e\u2066-\u2069]/gu;

function ticksAround(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((length, run) => Math.max(length, run.length + 1), least));
}
