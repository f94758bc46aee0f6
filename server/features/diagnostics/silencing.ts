import type { SourceFile } from '../../files/source-file';

/**
 * Whether a comment silences that code at the offset: `// dmodls: ignore CODE, CODE` on the same line, or alone on the
 * line before. With no code, it silences all.
 */
export function isSilenced(source: SourceFile, offset: number, code: string): boolean {
  const { lines } = source;
  const { line } = lines.positionAt(offset);
  const before = line > 0 ? lines.lineText(line - 1) : '';
  return [lines.lineText(line), /^\s*\/[/*+]/.test(before) ? before : ''].some((text) => {
    const listed = text.includes('dmodls') ? /\/[/*+]\s*dmodls:\s*ignore\b(.*)/.exec(text)?.[1] : undefined;
    const codes: string[] = listed?.match(CODE) ?? [];
    return listed !== undefined && (codes.length === 0 || codes.includes(code));
  });
}

/** A misspelt code silences nothing. `compiler` is a common word, so it counts only in a list of codes. */
const CODE = /\b(?:module|import|archive|project|stdlib|syntax|file|name|member)(?:-[a-z]+)+|(?<=^\s*|,\s*)compiler\b/g;
