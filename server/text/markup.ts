export type MarkupFormat = 'markdown' | 'plaintext';

/** Users' text, such as a path, shown literally. */
export function literal(text: string, format: MarkupFormat): string {
  const line = text.replace(/\p{Cc}/gu, ' ');
  if (format === 'plaintext') return line;
  const ticks = ticksAround(line, 1);
  const padding = line.includes('`') ? ' ' : '';
  return ticks + padding + line + padding + ticks;
}

export function codeBlock(code: string, format: MarkupFormat): string {
  const fence = ticksAround(code, 3);
  return format === 'plaintext' ? code : `${fence}d\n${code}\n${fence}`;
}

/** Leaves out the empty ones. */
export function paragraphs(...parts: readonly (string | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

function ticksAround(text: string, least: number): string {
  return '`'.repeat((text.match(/`+/g) ?? []).reduce((length, run) => Math.max(length, run.length + 1), least));
}
