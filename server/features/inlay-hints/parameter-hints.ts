import { calleeOf, contenders, evaluate, fieldsOf, isClosed, overloadsOf, valueOf } from '../../semantic';
import type { Match, Meaning, Scope } from '../../semantic';
import type { Call, Expression, New } from '../../syntax/tree/nodes';
import type { Span } from '../../text/span';
import type { InlayHint } from './inlay-hints';

/** The names of the parameters or fields that the arguments go to, where all overloads that may be meant agree. */
export function parameterHints(call: Call | New, within: Span, scopeOf: () => Scope): InlayHint[] {
  if (!call.arguments.some(({ start }) => within.start <= start && start <= within.end)) return [];
  const scope = scopeOf();
  const target = call.kind === 'new' ? call.type : call.callee;
  const callee = calleeOf(target, scope);
  const receiver = callee.kind === 'overloads' ? callee.receiver : undefined;
  if (receiver && receiver.kind !== 'value') return [];
  const matches = overloadsOf(call, scope);
  const lists = matches.length > 0 ? contenders(matches).map(parameterNames) : [fieldNames(callee)];
  const hints: InlayHint[] = [];
  for (const [index, argument] of call.arguments.entries()) {
    const [name, ...others] = lists.map((names) => names.at(index + (receiver ? 1 : 0)));
    if (name === undefined || argument.kind === 'namedArgument' || mayBeSequence(argument, scope)) break;
    const isAgreed = others.every((other) => other === name);
    const isAlone = call.arguments.length === 1;
    if (isAgreed && tellsMore(name, argument, scope.source.text) && !(isAlone && goesWithoutSaying(name, target)))
      hints.push({ kind: 'parameter', offset: argument.start, text: name });
  }
  return hints;
}

/** Those that take one argument each, up to the first that may take any number. An unnamed one is empty. */
function parameterNames({ callable }: Match): string[] {
  if (!callable) return [];
  const { node, scope } = callable;
  const end = node.parameters.findIndex(({ type, isVariadic }) => isVariadic || (type && mayBeSequence(type, scope)));
  return node.parameters.slice(0, end < 0 ? undefined : end).map(({ name }) => name?.text ?? '');
}

/** Of a struct literal. Fields in a union, a mixin or under a condition do not simply follow each other. */
function fieldNames(callee: Meaning): string[] {
  const type = callee.kind === 'type' ? callee.type : undefined;
  if (type?.kind !== 'aggregate' || type.node.keyword !== 'struct' || !isClosed(type)) return [];
  const fields = fieldsOf(type);
  const members = new Set<unknown>(type.node.members);
  const isPlain = fields.every(
    ({ node }) => node.kind === 'variable' && members.has(node) && !(node.type && mayBeSequence(node.type, type.scope)),
  );
  return isPlain ? fields.map(({ name }) => name.text) : [];
}

function mayBeSequence(node: Expression, scope: Scope): boolean {
  const { kind } = valueOf(evaluate(node, scope));
  return kind === 'sequence' || (kind === 'unknown' && MAY_NAME_SEQUENCES.includes(node.kind));
}

// prettier-ignore
const MAY_NAME_SEQUENCES: readonly Expression['kind'][] = [
  'identifier', 'member', 'index', 'instance', 'traits', 'intrinsic', 'interpolated',
];

/** Not if the name is only a number, or the argument or a comment before it says as much. */
function tellsMore(name: string, argument: Expression, text: string): boolean {
  const word = plain(name);
  if (argument.kind === 'missing' || /^(?:|(?:a|p|arg|param)\d+)$/.test(word)) return false;
  if (/[*+]\/\s*$/.test(text.slice(Math.max(0, argument.start - 8), argument.start))) return false;
  if (TEXT_WORDS.includes(word) && /["`]/.test(text[argument.start])) return false;
  const given = plain(lastWordOf(argument));
  return given !== word && !(word.length > 2 && (given.startsWith(word) || given.endsWith(word)));
}

const TEXT_WORDS = ['fmt', 'format', 'msg', 'message'];

/** For the only argument of a call. */
function goesWithoutSaying(name: string, callee: Expression): boolean {
  const word = plain(name);
  return word.length < 3 || EMPTY_WORDS.has(word) || plain(lastWordOf(callee)).endsWith(word);
}

// prettier-ignore
const EMPTY_WORDS = new Set([
  'arg', 'args', 'param', 'value', 'val', 'other', 'rhs', 'obj', 'item', 'stuff', 'range', 'str', 'arr', 'input',
]);

/** The `b` of `a.b`, `&b`, `b()` and `b!T`. */
function lastWordOf(expression: Expression): string {
  let node = expression;
  if (node.kind === 'unary' || node.kind === 'cast') node = node.operand;
  if (node.kind === 'call') node = node.callee;
  if (node.kind === 'instance') node = node.template;
  return node.kind === 'identifier' ? node.text : node.kind === 'member' ? node.name.text : '';
}

function plain(word: string): string {
  return word.replaceAll('_', '').toLowerCase();
}
