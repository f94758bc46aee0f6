// The text of a string mixin whose arguments are known only in part, as in a template that is not instantiated.
import type { Call, Expression } from '../../syntax/tree/nodes';
import { likeliest } from '../answer';
import { PLACEHOLDER } from '../ctfe/guesses';
import { guessedTextOf, mixinTextOf, type MixinText } from '../ctfe/mixin-text';
import { namedBy } from '../lookup/names';
import type { Scope } from '../model';
import { enclosing } from '../scopes/scopes';

/** Each unknown piece becomes a word that starts with two underscores. Undefined if no piece is known. */
export function partialTextOf(values: readonly Expression[], scope: Scope): MixinText | undefined {
  const pieces = values.flatMap((value) => piecesOf(value, scope, { left: MAX_PIECES }));
  if (!pieces.some(Boolean)) return undefined;
  let text = '';
  const origins: MixinText['origins'][number][] = [];
  for (const [index, piece] of pieces.entries()) {
    const shift = text.length;
    for (const origin of piece?.origins ?? [])
      origins.push({ ...origin, start: origin.start + shift, end: origin.end + shift });
    const isWholeStatement = (): boolean =>
      /(?:^|[;{}])$/.test(text.trimEnd().slice(-1)) && /^[ \t]*(?:[\r\n}]|$)/.test(pieces.at(index + 1)?.text ?? '');
    text += piece ? piece.text : isWholeStatement() ? '' : PLACEHOLDER;
  }
  return { text, origins };
}

/** Whether the name was made up for a partial text. */
export function holdsPlaceholder(name: string): boolean {
  return name.includes(PLACEHOLDER);
}

/** The text with a word of the same length in place of each `%s` and its like. */
export function withoutFormatSpecifiers({ text, origins }: MixinText): MixinText {
  return { text: text.replace(/%(?:\d+\$)?[sd]/g, (specifier) => '_'.repeat(specifier.length)), origins };
}

/** Undefined stands for an unknown piece. */
type Piece = MixinText | undefined;

function piecesOf(node: Expression, scope: Scope, budget: { left: number }): Piece[] {
  if (--budget.left < 0) return [undefined];
  const inner = (each: Expression, within = scope): Piece[] => piecesOf(each, within, budget);
  if (node.kind === 'parenthesized') return inner(node.inner);
  if (node.kind === 'binary' && node.operator === '~') return [...inner(node.left), ...inner(node.right)];
  const whole = mixinTextOf([node], scope);
  if (whole) return [whole];
  if (node.kind === 'identifier') {
    if (isOperatorParameter(node.text, scope)) return [{ text: '+', origins: [] }];
    const symbol = likeliest(namedBy(node, scope, false).answer()).at(0);
    if (symbol?.node.kind === 'variable' && symbol.node.initializer)
      return inner(symbol.node.initializer, symbol.scope);
  }
  const pattern = node.kind === 'call' ? patternOf(node) : undefined;
  if (pattern) return inner(pattern).map((piece) => piece && withoutFormatSpecifiers(piece));
  const guessed = guessedTextOf(node, scope);
  return [guessed?.text.replaceAll(PLACEHOLDER, '').trim() ? guessed : undefined];
}

/** Whether it is the `op` of `opBinary(string op)` and its like, for which any operator gives the same names. */
function isOperatorParameter(name: string, scope: Scope): boolean {
  const declares = ({ node }: Scope): boolean =>
    node.kind === 'function' &&
    /^op\w*(?:Unary|Binary|OpAssign)/.test(node.name.text) &&
    node.templateParameters?.at(0)?.name.text === name;
  return enclosing(scope, declares) !== undefined;
}

/** The text that a call of `format` or `replace` fills in, in any of the ways to write one. */
function patternOf({ callee, arguments: values }: Call): Expression | undefined {
  const named = callee.kind === 'instance' ? callee.template : callee;
  const name = named.kind === 'member' ? named.name.text : named.kind === 'identifier' ? named.text : undefined;
  if (name !== 'format' && name !== 'replace') return undefined;
  return callee.kind === 'instance' ? callee.arguments.at(0) : callee.kind === 'member' ? callee.object : values.at(0);
}

const MAX_PIECES = 200;
