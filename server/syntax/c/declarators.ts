// The part of a C declaration that holds the name: `*name[3]`, `(*name)(int)`.
import type * as tree from '../tree/nodes';
import type { Cursor } from './cursor';
import { attributed, basicType, nameOf, unknown, valueOf } from './nodes';
import type { CToken } from './tokens';
import { looksLikeMacro, roleOf, type KnownWords } from './words';

export interface Declarator {
  readonly name: CToken | undefined;
  /** A function has a `functionType` without a keyword. */
  readonly type: tree.Type;
}

/** What a declarator needs of the reader of the whole text. */
export interface Host extends KnownWords {
  readonly cursor: Cursor;
  /** Reads specifiers. Undefined if there are none. */
  readType(depth: number): tree.Type | undefined;
  /** Something was passed over that a preprocessor would have turned into code. */
  noteUnread(): void;
}

/** Declarations nested deeper, and types of more pointers and arrays, are not read. */
export const MAX_DEPTH = 64;

export function readDeclarator(host: Host, base: tree.Type, depth: number): Declarator {
  const { cursor } = host;
  const pointed = readPointers(host, base);
  if (depth < MAX_DEPTH && isNestedDeclarator(host)) {
    // What stands behind the parentheses applies first.
    const inner = cursor.index + 1;
    cursor.skip();
    const outer = readSuffixes(host, pointed, depth);
    const behind = cursor.index;
    cursor.index = inner;
    const declarator = readDeclarator(host, outer ?? unknown(base), depth + 1);
    cursor.index = behind;
    return declarator;
  }
  const name = roleOf(cursor.token) === 'identifier' ? cursor.next() : undefined;
  const type = readSuffixes(host, pointed, depth);
  if (type) return { name, type };
  host.noteUnread();
  return { name: undefined, type: unknown(base) };
}

export function isFunction(type: tree.Type): type is tree.FunctionType {
  return type.kind === 'functionType' && !type.keyword;
}

export function constOf(type: tree.Type): tree.Type {
  const { kind, start, end } = type;
  return kind === 'qualifiedType' ? type : { kind: 'qualifiedType', qualifier: 'const', type, start, end };
}

function readPointers(host: Host, base: tree.Type): tree.Type {
  const { cursor } = host;
  let type = base;
  for (let count = 0; count < MAX_DEPTH; count++) {
    const role = roleOf(cursor.token);
    const wrapsName = cursor.peek(1).text === '(' && cursor.peek(3).text === ')' && cursor.peek(4).text === '(';
    const isBeforeMore = wrapsName || cursor.peek(1).text === '*' || roleOf(cursor.peek(1)) === 'identifier';
    if (cursor.at('*')) type = pointerTo(type);
    else if (role === 'const') type = constOf(type);
    else if (role === 'identifier' && isBeforeMore && looksLikeMacro(cursor.token, host)) host.noteUnread();
    else if (role !== 'ignored' && role !== 'attribute') break;
    if (role === 'attribute') cursor.skipCall();
    else cursor.next();
  }
  return type;
}

function pointerTo(type: tree.Type): tree.Type {
  const { start, end } = type;
  return isFunction(type) ? { ...type, keyword: 'function' } : { kind: 'pointerType', type, start, end };
}

/** Parentheses that hold a declarator, as opposed to the parameters of a function type without a name. */
function isNestedDeclarator(host: Host): boolean {
  const { cursor } = host;
  if (!cursor.at('(') || cursor.closerOf(cursor.index) === cursor.index) return false;
  const first = cursor.peek(1);
  const role = roleOf(first);
  return role
    ? ['identifier', 'ignored', 'attribute'].includes(role) && !host.isType(first.text)
    : /^[*(]$/.test(first.text);
}

/** Undefined if parentheses hold no parameters, as those of a macro may not. */
function readSuffixes(host: Host, base: tree.Type, depth: number): tree.Type | undefined {
  const { cursor } = host;
  const wraps: ((type: tree.Type) => tree.Type)[] = [];
  // Old headers put the parameters in a macro: `int f OF((int a));`.
  const isWrapped =
    roleOf(cursor.token) === 'identifier' &&
    looksLikeMacro(cursor.token, host) &&
    cursor.peek(1).text === '(' &&
    cursor.peek(2).text === '(' &&
    cursor.peek(3).kind === 'word';
  const behindMacro = isWrapped ? cursor.closerOf(cursor.index + 1) + 1 : undefined;
  if (isWrapped) cursor.index += 2;
  while ((cursor.at('(') || (cursor.at('[') && cursor.peek(1).text !== '[')) && wraps.length < MAX_DEPTH) {
    const open = cursor.token;
    const close = cursor.closerOf(cursor.index);
    const span = { start: base.start, end: cursor.tokenAt(close).end };
    cursor.next();
    if (open.text === '[') {
      const value = valueOf(cursor.skipItem(close), open);
      // The cast tells a length from the key type of an associative array.
      const length: tree.Expression =
        value.kind === 'literal'
          ? value
          : { ...unknown(open), kind: 'cast', type: basicType('int', open), operand: value };
      wraps.push((object) => ({ kind: 'index', object, open: open.start, arguments: [length], ...span }));
    } else {
      const parameters = depth < MAX_DEPTH ? readParameters(host, close, depth + 1) : undefined;
      cursor.index = close + 1;
      if (!parameters) return undefined;
      const rest = { keyword: undefined, parameters, trailingAttributes: [], ...span };
      wraps.push((returnType) => ({ kind: 'functionType', returnType, ...rest }));
    }
    cursor.index = close + 1;
  }
  if (behindMacro) cursor.index = Math.max(cursor.index, behindMacro);
  return wraps.reduceRight((type, wrap) => wrap(type), base);
}

/** Starts behind the opening parenthesis. As for the compiler, `()` takes any arguments. */
function readParameters(host: Host, close: number, depth: number): tree.Parameter[] | undefined {
  const { cursor } = host;
  if (cursor.at('void') && cursor.index + 1 === close) return [];
  const parameters: tree.Parameter[] = [];
  do {
    const { start } = cursor.token;
    const isVariadic = cursor.accept('...') || (cursor.index === close && parameters.length === 0);
    const base = isVariadic ? undefined : host.readType(depth);
    if (!isVariadic && !base) return undefined;
    const declarator = base && readDeclarator(host, base, depth);
    cursor.skipItem(close);
    parameters.push({
      kind: 'parameter',
      ...attributed({ start, end: Math.max(start, cursor.previous.end) }),
      type: declarator && decayed(declarator.type),
      name: declarator?.name && nameOf(declarator.name),
      components: undefined,
      defaultValue: undefined,
      isVariadic,
    });
  } while (cursor.index < close && cursor.accept(','));
  return parameters;
}

/** A parameter that is written as an array or a function is a pointer. */
function decayed(type: tree.Type): tree.Type {
  if (type.kind === 'index') return pointerTo(type.object);
  return isFunction(type) ? pointerTo(type) : type;
}
