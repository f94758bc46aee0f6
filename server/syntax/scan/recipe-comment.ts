import type { Span } from '../../text/span';

/** The span is that of the whole comment. */
export interface RecipeComment extends Span {
  readonly format: 'sdl' | 'json';
  /** From behind the colon. */
  readonly body: Span;
}

/**
 * The comment that heads a single-file dub package. As for dub, any file name of the right ending may stand before the
 * colon, and the first `+/` ends it. A comment that is not closed runs to the end of the text.
 */
export function recipeCommentOf(text: string): RecipeComment | undefined {
  const match = /^((?:\ufeff?#!.*[\r\n])?\s*)\/\+\s*(?!\s)(?:(?!\+\/)[^:\r\n]){0,255}?\.(sdl|json)[ \t]*:/.exec(text);
  if (!match) return undefined;
  const close = text.indexOf('+/', match[0].length);
  return {
    start: match[1].length,
    end: close < 0 ? text.length : close + 2,
    format: match[2] === 'sdl' ? 'sdl' : 'json',
    body: { start: match[0].length, end: close < 0 ? text.length : close },
  };
}
