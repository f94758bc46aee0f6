import { BUILT_IN_MACROS, STANDARD_DEFINITIONS } from './macros';
import { mask, unmask } from './marks';

/** How deep macro calls may stand in each other, or call each other. */
const MAX_MACRO_DEPTH = 40;

/** How many characters the macros of one comment may read and produce. Past that, calls give nothing. */
const MAX_MACRO_WORK = 2_000_000;

/** Expands the macros of one comment. One that nobody defines gives its arguments, or without any its name. */
export class MacroExpander {
  private work = 0;

  constructor(private readonly definitions: ReadonlyMap<string, string>) {}

  expand(source: string): string {
    return this.expandText(this.revealCallsInCode(source), 0);
  }

  /** Code is masked, but Ddoc expands macros there too. What only looks like one, as in `i"$(a)"`, stays. */
  private revealCallsInCode(source: string): string {
    return source.replace(MASKED_CALL, (call) => {
      const revealed = unmask(call);
      const name = /\w+/.exec(revealed)?.[0] ?? '';
      return this.definitionOf(name) !== undefined || BUILT_IN_MACROS.has(name) ? revealed : call;
    });
  }

  private expandText(text: string, depth: number): string {
    this.work += text.length + 1;
    if (!text.includes('$(')) return text;
    const closers = closingParentheses(text);
    let result = '';
    let from = 0;
    for (const call of text.matchAll(/\$\(([\p{L}_][\p{L}\d_]*),?/gu)) {
      if (call.index < from) continue;
      result += text.slice(from, call.index);
      from = call.index + call[0].length;
      const closer = closers.get(call.index + 1);
      if (closer === undefined) continue;
      const isAffordable = depth < MAX_MACRO_DEPTH && this.work < MAX_MACRO_WORK;
      if (isAffordable) result += this.call(call[1], text.slice(from, closer), call[0].endsWith(','), depth + 1);
      from = closer + 1;
    }
    return result + text.slice(from);
  }

  private call(name: string, rest: string, startsWithComma: boolean, depth: number): string {
    const whole = startsWithComma ? `,${rest}` : rest.trimStart();
    const builtIn = BUILT_IN_MACROS.get(name);
    const definition = this.definitionOf(name);
    if (definition !== undefined && !builtIn) return this.expandText(this.substitute(definition, whole), depth);
    if (!builtIn) return whole === '' ? name : this.expandText(startsWithComma ? rest : whole, depth);
    const result = builtIn(splitArguments(whole).map((argument) => this.expandText(argument, depth)));
    this.work += result.length;
    return result;
  }

  private definitionOf(name: string): string | undefined {
    return STANDARD_DEFINITIONS.get(name) ?? this.definitions.get(name);
  }

  /** `$0` is all the arguments, `$1` the first, and `$+` all but the first. */
  private substitute(definition: string, whole: string): string {
    const values = splitArguments(whole);
    const others = values.slice(1).join(',').trimStart();
    this.work += whole.length;
    return definition.replace(PLACEHOLDER, (placeholder) => {
      const which = unmask(placeholder)[1];
      const value = which === '0' ? whole : which === '+' ? others : (values[Number(which) - 1]?.trim() ?? '');
      this.work += value.length;
      return this.work < MAX_MACRO_WORK ? value : '';
    });
  }
}

/** The offset of each closing parenthesis, by that of its opening one. */
export function closingParentheses(text: string): Map<number, number> {
  const closers = new Map<number, number>();
  const open: number[] = [];
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '(') open.push(at);
    else if (text[at] === ')') closers.set(open.pop() ?? -1, at);
  }
  return closers;
}

const [DOLLAR, OPEN, CLOSE] = mask('$()');
const PLACEHOLDER = new RegExp(`[$${DOLLAR}][\\d+]`, 'g');
const INSIDE = `[^${OPEN}${CLOSE}()\\n]`;
const MASKED_CALL = new RegExp(
  `${DOLLAR}${OPEN}[A-Z](?:${INSIDE}|${OPEN}${INSIDE}{0,200}${CLOSE}){0,200}${CLOSE}`,
  'g',
);

/** Cuts at the commas outside parentheses. */
function splitArguments(text: string): string[] {
  const values: string[] = [];
  let from = 0;
  for (let at = 0, depth = 0; at < text.length; at++) {
    if (text[at] === '(') depth++;
    else if (text[at] === ')') depth--;
    else if (text[at] === ',' && depth === 0) {
      values.push(text.slice(from, at));
      from = at + 1;
    }
  }
  values.push(text.slice(from));
  return values;
}
