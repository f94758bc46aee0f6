import { closingParentheses } from './expansion';

export interface Part {
  /** Empty for what comes before the first name. */
  readonly name: string;
  readonly body: string;
}

/** Cuts at each line that starts like `Returns:`. */
export function sectionsOf(source: string): Part[] {
  return split(source, /^[ \t]*([A-Z]\w*):(?![:/])/gm);
}

/** Cuts at each `name =` of a `Params:` or `Macros:` section. */
export function definitionsOf(body: string): Part[] {
  return split(body, /^[ \t]*([\p{L}_][\p{L}\d_]*|\.\.\.)[ \t]*=(?!=)/gmu);
}

/** No cut is made inside a macro call. */
function split(text: string, pattern: RegExp): Part[] {
  const closers = closingParentheses(text);
  const parts: Part[] = [];
  let name = '';
  let from = 0;
  let call = text.indexOf('$(');
  let callEnd = 0;
  for (const match of text.matchAll(pattern)) {
    for (; call >= 0 && call < match.index; call = text.indexOf('$(', call + 2)) {
      callEnd = Math.max(callEnd, closers.get(call + 1) ?? 0);
    }
    if (match.index < callEnd) continue;
    parts.push({ name, body: text.slice(from, match.index) });
    name = match[1];
    from = match.index + match[0].length;
  }
  parts.push({ name, body: text.slice(from) });
  return parts;
}
