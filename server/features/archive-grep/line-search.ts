import { createContext, Script } from 'node:vm';
import { LineMap } from '../../text/lines';
import type { Span } from '../../text/span';

/** The first match on a line. */
export interface LineMatch extends Span {
  /** Both start at 0. */
  readonly line: number;
  readonly character: number;
  /** The whole line, without its ending. */
  readonly text: string;
}

export interface GrepOptions {
  readonly ignoreCase?: boolean;
  /** The pattern is plain text. */
  readonly fixedStrings?: boolean;
}

/**
 * Gives the search for a JavaScript regular expression, which may start with `(?i)`, in the lines of a member's text.
 * A binary member has no matches. Throws an Error with a clause for the user: here for a wrong pattern, and in the
 * search for one that backtracks without end.
 */
export function lineSearchFor(pattern: string, options: GrepOptions = {}): (text: string) => LineMatch[] {
  const expression = expressionOf(pattern, options);
  // Only a script's time limit can stop a regular expression.
  const script = new Script('search()');
  const context = createContext();
  return (text) => {
    if (text.includes('\0')) return [];
    context.search = (): LineMatch[] => matchesIn(text, expression);
    const timeout = MATCH_LIMIT_MS + Math.ceil(text.length / CHARACTERS_PER_MS);
    try {
      return script.runInContext(context, { timeout }) as LineMatch[];
    } catch (error) {
      throw new Error(`the pattern ${pattern} takes too long to match`, { cause: error });
    }
  };
}

const MATCH_LIMIT_MS = 2000;
const CHARACTERS_PER_MS = 2000;
const IGNORE_CASE = '(?i)';

function expressionOf(pattern: string, { ignoreCase, fixedStrings }: GrepOptions): RegExp {
  if (fixedStrings) return new RegExp(pattern.replace(/[$(-+.?[-^{-}]/g, '\\$&'), ignoreCase ? 'i' : '');
  if (pattern.startsWith(IGNORE_CASE)) return expressionOf(pattern.slice(IGNORE_CASE.length), { ignoreCase: true });
  const flags = ignoreCase ? 'i' : '';
  try {
    // `\p{L}` needs the flag `u`, which forbids what is usual in a search for code, such as a bare `{`.
    return new RegExp(pattern, /\\[pPu]\{/.test(pattern) ? `${flags}u` : flags);
  } catch (error) {
    const fault = (error as Error).message.split(': ').at(-1)?.toLowerCase();
    throw new Error(`${pattern} is no regular expression: ${fault}`, { cause: error });
  }
}

function matchesIn(whole: string, expression: RegExp): LineMatch[] {
  const lines = new LineMap(whole);
  const matches: LineMatch[] = [];
  for (let line = 0; lines.lineStart(line) < whole.length; line++) {
    const text = lines.lineText(line);
    const match = expression.exec(text);
    if (!match) continue;
    const start = lines.lineStart(line) + match.index;
    matches.push({ start, end: start + match[0].length, line, character: match.index, text });
  }
  return matches;
}
