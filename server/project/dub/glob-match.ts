/**
 * A test for a glob as dub reads it, which is `std.path.globMatch`: `*` and `?` also match `/`, `[ab]` and `[!ab]` know
 * no ranges, `{a,b}` does not nest, and nothing escapes. Time grows with pattern times path, whatever the pattern.
 */
export function globMatcher(pattern: string): (path: string) => boolean {
  const parts = partsOf(pattern);
  return (path) => endsOfMatches(parts, path, [0]).includes(path.length);
}

type Part =
  | { readonly kind: 'text'; readonly text: string }
  | { readonly kind: 'anything' }
  | { readonly kind: 'character'; readonly among: string; readonly isNegated: boolean }
  | { readonly kind: 'choice'; readonly alternatives: readonly (readonly Part[])[] };

function partsOf(pattern: string): Part[] {
  const matches = pattern.matchAll(/\*+|\?|\[(!?)([^\]]*)\]|\{([^}]*)\}|[^*?[{]+|[[{].*/gs);
  return [...matches].map(([text, negation, among, choices]): Part => {
    if (text[0] === '*') return { kind: 'anything' };
    if (text === '?') return { kind: 'character', among: '', isNegated: true };
    if (among !== undefined) return { kind: 'character', among, isNegated: negation === '!' };
    if (choices !== undefined) return { kind: 'choice', alternatives: choices.split(',').map(partsOf) };
    return { kind: 'text', text };
  });
}

/** The offsets at which the parts can end, if they begin at one of `starts`. */
function endsOfMatches(parts: readonly Part[], path: string, starts: number[]): number[] {
  let offsets = starts;
  for (const part of parts) {
    if (offsets.length === 0) break;
    offsets = advance(part, path, offsets);
  }
  return offsets;
}

function advance(part: Part, path: string, offsets: number[]): number[] {
  switch (part.kind) {
    case 'text':
      return offsets.filter((at) => path.startsWith(part.text, at)).map((at) => at + part.text.length);
    case 'anything': {
      const ends: number[] = [];
      for (let at = Math.min(...offsets); at <= path.length; at++) ends.push(at);
      return ends;
    }
    case 'character':
      return offsets
        .filter((at) => at < path.length && part.among.includes(path[at]) !== part.isNegated)
        .map((at) => at + 1);
    case 'choice':
      return [...new Set(part.alternatives.flatMap((parts) => endsOfMatches(parts, path, offsets)))];
  }
}
