import { elementOfRange, instanceOf, isFullyKnown, meaningOfType, resolveIn, shownTypeText } from '../../semantic';
import type { DType, Scope } from '../../semantic';
import { Lexer } from '../../syntax/lexer';
import type { Expression, FunctionDeclaration, Name, Node } from '../../syntax/tree/nodes';
import { touches, type Span } from '../../text/span';
import type { InlayHint } from './inlay-hints';

/** The type that the compiler infers for the variable, parameter or function at the end of the path. */
export function typeHint(path: readonly Node[], within: Span, scopeOf: () => Scope): InlayHint | undefined {
  const node = path[path.length - 1];
  const name = inferringName(path);
  const header = name && { start: name.start, end: node.kind === 'function' ? node.headerEnd : name.end };
  if (!name?.text || !header || !(touches(header, within.start) || touches(within, header.start))) return undefined;
  const scope = scopeOf();
  const type = resolveIn([...path, name], scope)?.type();
  const text = type && shownType(type);
  if (!text) return undefined;
  if (node.kind === 'function') return { kind: 'returnType', offset: endOfParameters(node, scope.source.text), text };
  const isWritten = node.kind === 'variable' && node.initializer && namesType(node.initializer, type, scope);
  return isWritten ? undefined : { kind: 'type', offset: name.end, text };
}

function inferringName(path: readonly Node[]): Name | undefined {
  const node = path[path.length - 1];
  if (node.kind === 'variable') return node.type || node.templateParameters ? undefined : node.name;
  if (node.kind === 'function') return node.role === 'function' && !node.returnType ? node.name : undefined;
  return node.kind === 'parameter' && !node.type ? node.name : undefined;
}

/** A range whose name tells nothing, such as a `Result` inside a function, is shown by its elements. */
function shownType(type: DType): string | undefined {
  const isWhole = isSpelledOut(type);
  if (type.kind === 'aggregate' && (!isWhole || !isPublic(type.scope))) {
    const element = elementOfRange(type);
    const isRange = isSpelledOut(element) && !(element.kind === 'basic' && element.name === 'void');
    const text = isRange ? shownTypeText(element) : undefined;
    if (text) return `range of ${text}`;
  }
  return isWhole ? shownTypeText(type) : undefined;
}

/** The text of an instance leaves out its arguments unless it can show them all. */
function isSpelledOut(type: DType): boolean {
  let core = type;
  while ('element' in core) core = core.element;
  return isFullyKnown(meaningOfType(type)) && (!instanceOf(core) || shownTypeText(core)?.includes('!') === true);
}

function isPublic(members: Scope): boolean {
  for (let scope: Scope | undefined = members; scope; scope = scope.parent) {
    const { node } = scope;
    if (node.kind === 'function' || ('modifiers' in node && node.modifiers.visibility === 'private')) return false;
  }
  return true;
}

/** Whether the value spells its type: `new T`, `cast(T) a`, `T(a)`, `T.member` or `a.to!T`. */
function namesType(value: Expression, type: DType, { source }: Scope): boolean {
  if (value.kind === 'new' || value.kind === 'newClass') return true;
  if (value.kind === 'cast') return value.type !== undefined;
  const wanted = shownTypeText({ ...type, qualifier: undefined })?.replaceAll(' ', '');
  const spells = ({ start, end }: Span): boolean => source.text.slice(start, end).replace(/\s/g, '') === wanted;
  const head = value.kind === 'call' ? value.callee : value;
  if (head.kind === 'instance' && head.arguments.length === 1 && spells(head.arguments[0])) return true;
  if (head.kind === 'member' && ((head.object && spells(head.object)) || spells(head.name))) return true;
  return spells(head);
}

function endOfParameters(
  { name, parameters, trailingAttributes, constraint, headerEnd }: FunctionDeclaration,
  text: string,
): number {
  const lexer = new Lexer(text, parameters.at(-1)?.end ?? name.end);
  const limit = trailingAttributes.at(0)?.start ?? constraint?.start ?? headerEnd;
  let end = headerEnd;
  while (lexer.next() !== 'end' && lexer.start < limit) if (lexer.kind === ')') end = lexer.end;
  return end;
}
