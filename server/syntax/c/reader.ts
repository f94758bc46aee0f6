import type { Span } from '../../text/span';
import type * as tree from '../tree/nodes';
import { Cursor } from './cursor';
import { constOf, isFunction, MAX_DEPTH, readDeclarator, type Declarator, type Host } from './declarators';
import { attributed, nameOf, NO_TEMPLATE, typeOfKeywords, undecided, unknown, valueOf } from './nodes';
import type { CDeclaration, CText } from './nodes';
import type { CToken, CTokens } from './tokens';
import { looksLikeMacro, readingOf, roleOf, type TypeSeen } from './words';

/** A function, variable, field or typedef. */
export interface Declared {
  readonly node: CDeclaration & (tree.Variable | tree.FunctionDeclaration | tree.Alias);
  readonly isConditional: boolean;
  /** It has a body or an initializer. */
  readonly isDefinition: boolean;
}

/** One mention of `struct`, `union` or `enum`. */
export interface Tag extends Span {
  readonly keyword: 'struct' | 'union' | 'enum';
  readonly name: CToken | undefined;
  /** What stands for it in types. Its text is set once all names are known. */
  readonly reference: TypeName;
  readonly isConditional: boolean;
  readonly comment: Span | undefined;
  readonly body: TagBody | undefined;
}

export interface TagBody {
  readonly headerEnd: number;
  readonly fields: readonly tree.Statement[];
  readonly enumerators: readonly (CDeclaration & tree.EnumMember)[];
  /** False if a macro may add members. */
  readonly isComplete: boolean;
}

/** An identifier in a type, which is changed in place when the text turns out not to declare it. */
export interface TypeName {
  kind: 'identifier' | 'missing' | 'basicType';
  text: string;
  readonly start: number;
  readonly end: number;
}

/** Reads the declarations of a C text, and passes over function bodies and whatever it cannot make out. */
export class Reader implements Host {
  readonly cursor: Cursor;
  readonly declared: Declared[] = [];
  readonly tags: Tag[] = [];
  /** The uses of typedef names. */
  readonly typeNames: TypeName[] = [];
  private readonly typedefs = new Set<string>();
  private unreadCount = 0;

  constructor(
    private readonly text: string,
    private readonly source: CTokens,
  ) {
    this.cursor = new Cursor(source.tokens);
    this.readDeclarations(source.tokens.length - 1, 0, (each) => this.declared.push(each));
  }

  isType(word: string): boolean {
    return this.typedefs.has(word);
  }

  isMacro(word: string): boolean {
    const macro = this.source.macros.get(word)?.at(0);
    const isOtherName = macro?.body.length === 1 && roleOf(macro.body[0]) === 'identifier';
    return macro !== undefined && !macro.hasParameters && !isOtherName;
  }

  noteUnread(): void {
    this.unreadCount++;
  }

  readType(depth: number): tree.Type | undefined {
    return this.readSpecifiers(depth).type;
  }

  /** Up to the token at `limit`. `addUnnamed` takes a struct or union that has neither a tag nor a declarator. */
  private readDeclarations(
    limit: number,
    depth: number,
    add: (each: Declared) => void,
    addUnnamed?: (tag: Tag) => void,
  ): void {
    const { cursor } = this;
    while (cursor.index < limit) {
      if (cursor.accept(';') || cursor.accept('}') || this.skipLinkage() || this.skipLoneMacro()) continue;
      const first = cursor.token;
      const specifiers = this.readSpecifiers(depth);
      const { type, tag } = specifiers;
      if (tag && cursor.at(';')) {
        if (tag.body && !tag.name && tag.keyword !== 'enum') addUnnamed?.(tag);
        else if (!tag.body) this.noteUnread();
      } else if (!type || !this.readDeclarators({ ...specifiers, type }, first, limit, depth, add)) {
        this.noteUnread();
        while (cursor.index < limit && !cursor.at(';') && !cursor.at('{')) cursor.skip();
        if (cursor.index < limit) cursor.skip();
      }
    }
  }

  /** `extern "C" {`, whose closing brace is then a stray one. */
  private skipLinkage(): boolean {
    const { cursor } = this;
    if (!cursor.at('extern') || cursor.peek(1).kind !== 'string') return false;
    cursor.index += 2;
    cursor.accept('{');
    return true;
  }

  /** One that a blank line, a comment or a directive sets off from what follows, such as `__BEGIN_DECLS`. */
  private skipLoneMacro(): boolean {
    const { cursor } = this;
    if (roleOf(cursor.token) !== 'identifier' || !looksLikeMacro(cursor.token, this)) return false;
    const last = cursor.peek(1).text === '(' ? cursor.closerOf(cursor.index + 1) : cursor.index;
    const gap = this.text.slice(cursor.tokenAt(last).end, cursor.tokenAt(last + 1).start);
    if (!/(?:\r\n|\r(?!\n)|\n)[ \t]*[\r\n/#]/.test(gap)) return false;
    cursor.index = last + 1;
    this.noteUnread();
    return true;
  }

  /** False if it has stopped before the end of the declaration. */
  private readDeclarators(
    { type, tag, isTypedef }: Specifiers & { readonly type: tree.Type },
    first: CToken,
    limit: number,
    depth: number,
    add: (each: Declared) => void,
  ): boolean {
    const { cursor } = this;
    const shared = [{ start: first.start, end: tag?.body?.headerEnd ?? cursor.previous.end }];
    for (let isFirst = !tag?.body; ; isFirst = false) {
      const { start } = cursor.token;
      const { name, type: declared } = readDeclarator(this, type, depth);
      const headerEnd = cursor.previous.end;
      if (name ? looksLikeMacro(name, this) && wrapsDeclarator(declared) : !cursor.at(':')) return false;
      if (isFunction(declared)) this.skipOldParameters(declared);
      this.skipAttributes();
      const hasBody = cursor.at('{') && isFunction(declared);
      const isDefinition = hasBody || cursor.at('=');
      if (hasBody) cursor.skip();
      else if (cursor.at('=') || cursor.at(':')) cursor.skipItem(limit);
      if (name) {
        const span = { start: isFirst ? first.start : start, end: cursor.previous.end };
        const own = { start: span.start, end: isFunction(declared) ? headerEnd : span.end };
        const c = { parts: isFirst ? [own] : [...shared, own], comment: first.comment };
        if (isTypedef) this.typedefs.add(name.text);
        if (this.source.macros.has(name.text)) this.noteUnread();
        const node = declarationOf({ name, type: declared }, isTypedef, span, c);
        add({ node, isConditional: name.isConditional, isDefinition });
      }
      if (hasBody || cursor.accept(';')) return true;
      if (cursor.index >= limit || !cursor.accept(',')) return false;
    }
  }

  /** The declarations between `f(a, b)` and its body, in the style from before prototypes. */
  private skipOldParameters({ parameters }: tree.FunctionType): void {
    const { cursor } = this;
    if (cursor.token.kind !== 'word' || !parameters.length || parameters.some(({ name }) => name)) return;
    const isName = (token: CToken): boolean =>
      parameters.some(({ start, end }) => end - start === token.text.length && this.text.startsWith(token.text, start));
    let hasName = false;
    for (let distance = 0; distance < MAX_OLD_PARAMETER_TOKENS; distance++) {
      const token = cursor.peek(distance);
      hasName ||= roleOf(token) === 'identifier' && isName(token);
      if (token.text === '{' || (token.text === ';' && !hasName)) return;
      if (token.text !== ';') continue;
      if (cursor.peek(distance + 1).text === '{') return void (cursor.index += distance + 1);
      hasName = false;
    }
  }

  /** Attributes, and the macros that stand for them. */
  private skipAttributes(): void {
    const { cursor } = this;
    for (let role = roleOf(cursor.token); ; role = roleOf(cursor.token)) {
      if (role === 'identifier') this.noteUnread();
      if (role === 'identifier' || role === 'attribute') cursor.skipCall();
      else if (cursor.at('[')) cursor.skip();
      else return;
    }
  }

  private readSpecifiers(depth: number): Specifiers {
    const { cursor } = this;
    const first = cursor.token;
    const keywords: string[] = [];
    let [isTypedef, isConst] = [false, false];
    let seen = 'no' as TypeSeen;
    let typeName: CToken | undefined;
    let tag: Tag | undefined;
    for (;;) {
      const { token } = cursor;
      const role = token.text === '[' && cursor.peek(1).text === '[' ? 'brackets' : roleOf(token);
      const reading = role === 'identifier' ? readingOf(cursor, seen, this) : undefined;
      if (!role || reading === 'name') break;
      isTypedef ||= role === 'typedef';
      isConst ||= role === 'const';
      if (role === 'basic') keywords.push(token.text);
      const isTypeName = reading === 'word' && (seen !== 'yes' || (typeName !== undefined && this.isType(token.text)));
      if (isTypeName || role === 'basic' || role === 'tag' || role === 'typeof') {
        // What was taken for the type before was a macro.
        if (typeName) this.noteUnread();
        typeName = isTypeName ? token : undefined;
        seen = isTypeName && looksLikeMacro(token, this) ? 'maybe' : 'yes';
      } else if (reading) {
        this.noteUnread();
        if (seen === 'no') seen = 'macro call';
      }
      if (role === 'tag') tag = this.readTag(first, depth);
      else if (reading === 'call' || role === 'attribute' || role === 'typeof') cursor.skipCall();
      else cursor.skip();
    }
    if (seen === 'no') return { type: undefined, tag, isTypedef };
    const span = { start: first.start, end: cursor.previous.end };
    let type = keywords.length > 0 ? typeOfKeywords(keywords, span) : unknown(span);
    if (tag) type = tag.reference as tree.Type;
    else if (typeName) {
      const reference: TypeName = { kind: 'identifier', text: typeName.text, start: typeName.start, end: typeName.end };
      this.typeNames.push(reference);
      type = reference as tree.Type;
    }
    return { type: isConst ? constOf(type) : type, tag, isTypedef };
  }

  /** `first` starts the declaration. */
  private readTag(first: CToken, depth: number): Tag {
    const { cursor } = this;
    const { text, start, isConditional } = cursor.next();
    const keyword = text as Tag['keyword'];
    while (roleOf(cursor.token) === 'attribute') cursor.skipCall();
    // A macro, as in `struct PACKED name {`.
    if (cursor.peek(1).kind === 'word' && cursor.peek(2).text === '{') cursor.next();
    const name = roleOf(cursor.token) === 'identifier' ? cursor.next() : undefined;
    const hasBase = keyword === 'enum' && cursor.at(':') && cursor.peek(1).kind === 'word';
    if (hasBase)
      do cursor.next();
      while (cursor.token.kind === 'word');
    const headerEnd = cursor.previous.end;
    const body = cursor.at('{') ? this.readBody(keyword, headerEnd, hasBase, depth) : undefined;
    const { end } = cursor.previous;
    const reference: TypeName = { kind: 'identifier', text: '', start, end: headerEnd };
    const tag = { keyword, name, reference, start, end, isConditional, comment: first.comment, body };
    this.tags.push(tag);
    return tag;
  }

  private readBody(keyword: Tag['keyword'], headerEnd: number, hasBase: boolean, depth: number): TagBody {
    const { cursor } = this;
    const close = cursor.closerOf(cursor.index);
    const { isConditional: isInConditional } = cursor.next();
    const unreadBefore = this.unreadCount;
    const fields: tree.Statement[] = [];
    const enumerators = keyword === 'enum' ? this.readEnumerators(close) : [];
    if (depth >= MAX_DEPTH || hasBase) this.noteUnread();
    else if (keyword !== 'enum') {
      const addField = ({ node, isConditional }: Declared): void => {
        if (node.kind !== 'variable') this.noteUnread();
        else fields.push(isConditional && !isInConditional ? undecided(node) : node);
      };
      this.readDeclarations(close, depth + 1, addField, (tag) => {
        const { start, end, body } = tag;
        const header = {
          keyword: tag.keyword as 'struct' | 'union',
          name: undefined,
          bases: [],
          headerEnd: body?.headerEnd ?? start,
        };
        fields.push({
          kind: 'aggregate',
          ...attributed({ start, end }),
          ...NO_TEMPLATE,
          ...header,
          members: body?.fields ?? [],
        });
      });
    }
    cursor.index = close + 1;
    return { headerEnd, fields, enumerators, isComplete: this.unreadCount === unreadBefore };
  }

  /** A value is known only if all that may bear on it is. */
  private readEnumerators(close: number): TagBody['enumerators'] {
    const { cursor } = this;
    const enumerators: (CDeclaration & tree.EnumMember)[] = [];
    const unreadBefore = this.unreadCount;
    while (cursor.index < close) {
      const { previous } = cursor;
      const name = cursor.next();
      const followsDirective = /^[ \t]*#/m.test(this.text.slice(previous.end, name.start));
      const isName = roleOf(name) === 'identifier' && !cursor.at('(');
      if (!isName || followsDirective || this.source.macros.has(name.text)) this.noteUnread();
      if (isName) this.skipAttributes();
      const hasValue = cursor.accept('=');
      const tokens = cursor.skipItem(close);
      const span = { start: name.start, end: cursor.previous.end };
      const at = { start: span.end, end: span.end };
      const isCounted = !hasValue && this.unreadCount === unreadBefore;
      const initializer = isCounted ? undefined : valueOf(hasValue && !name.isConditional ? tokens : undefined, at);
      const c = { parts: [span], comment: name.comment };
      if (isName)
        enumerators.push({
          kind: 'enumMember',
          ...attributed(span, name.text),
          type: undefined,
          name: nameOf(name),
          initializer,
          c,
        });
      if (cursor.index < close) cursor.next();
    }
    return enumerators;
  }
}

interface Specifiers {
  /** Undefined if nothing has named a type. */
  readonly type: tree.Type | undefined;
  readonly tag: Tag | undefined;
  readonly isTypedef: boolean;
}

const MAX_OLD_PARAMETER_TOKENS = 200;

/** Whether it was read from a macro call such as `INLINE(name(int a))`. */
function wrapsDeclarator(type: tree.Type): boolean {
  return (
    isFunction(type) &&
    type.parameters.some(({ name, type }) => !name && (type?.kind === 'functionType' || type?.kind === 'missing'))
  );
}

function declarationOf(
  { name, type }: Declarator & { readonly name: CToken },
  isTypedef: boolean,
  span: Span,
  c: CText,
): Declared['node'] {
  const common = { ...attributed(span, name.text), ...NO_TEMPLATE, name: nameOf(name), c };
  if (isTypedef) return { kind: 'alias', ...common, targetAttributes: [], target: type, first: undefined };
  if (!isFunction(type))
    return { kind: 'variable', ...common, type, bitWidth: undefined, initializer: undefined, first: undefined };
  const { returnType, parameters } = type;
  const rest = { trailingAttributes: [], headerEnd: c.parts[c.parts.length - 1].end, contracts: [], body: undefined };
  return { kind: 'function', ...common, role: 'function', returnType, parameters, ...rest };
}
