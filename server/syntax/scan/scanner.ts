import type { Specification } from '../../conditions/condition';
import type { Span } from '../../text/span';
import { Lexer } from '../lexer';
import { closingBrace } from '../parser/body-skipper';
import type { TokenKind } from '../tokens';
import { atLeastMember, inBody, speculative, within } from './contexts';
import { INLINE_IMPORT, QuotedImports } from './quoted-imports';
import { recipeCommentOf } from './recipe-comment';
import type { CodeContext, DeclaredImport, ModuleConstructor, ModuleDeclaration, Scan, ScannedMixin } from './scan';
import {
  accept,
  detach,
  readDottedName,
  readImportedNames,
  readModuleDeclaration,
  readStrings,
  startsStatement,
  stringParameterAt,
  type DottedName,
} from './statements';

/**
 * Follows only as much grammar as it takes to know where each declaration or statement ends, and so which conditions
 * stand around an import. It builds no tree. An item is one declaration or statement with its attributes.
 */
export class Scanner {
  private readonly lexer: Lexer;
  private readonly imports: DeclaredImport[] = [];
  private readonly quoted: QuotedImports;
  private readonly specifications: Specification[] = [];
  private readonly constructors: ModuleConstructor[] = [];
  private readonly importPathPragmas: (Span & { path: string })[] = [];
  private readonly templates: string[] = [];
  private readonly mixins: ScannedMixin[] = [];
  private hasModuleMixin = false;
  private hasMain = false;
  private declaresAggregate = false;
  private setsRuntimeOptions = false;
  private staticIfCount = 0;
  private depth = 0;
  private aggregateDepth = 0;
  private pointOfInterest = -1;

  /** `quoteDepth` counts the strings around the text. */
  constructor(
    text: string,
    private readonly quoteDepth = 0,
  ) {
    this.lexer = new Lexer(text);
    this.lexer.next();
    this.quoted = new QuotedImports(this.lexer, (content, context) => {
      const inner = new Scanner(content, quoteDepth + 1);
      inner.staticIfCount = this.staticIfCount;
      inner.depth = this.depth;
      const scan = inner.scan(context);
      this.staticIfCount = inner.staticIfCount;
      return scan;
    });
  }

  readDeclaration(): ModuleDeclaration | undefined {
    return readModuleDeclaration(this.lexer);
  }

  /** `outer` is where the text stands, if it is the content of a string. */
  scan(outer?: CodeContext): Scan {
    const declaration = outer ? undefined : this.readDeclaration();
    let context: CodeContext = outer ?? { ...TOP_LEVEL, isDeprecated: declaration?.deprecation !== undefined };
    do context = this.items(context, 0);
    while (this.accept('}'));
    const {
      imports,
      specifications,
      constructors,
      templates,
      mixins,
      hasModuleMixin,
      importPathPragmas,
      declaresAggregate,
    } = this;
    const hasMain = this.hasMain || recipeCommentOf(this.lexer.text) !== undefined;
    const toleratesCycles = this.setsRuntimeOptions && /oncycle=(?:ignore|print)/.test(this.lexer.text);
    return {
      declaration,
      imports,
      ...this.quoted.finish(),
      specifications,
      constructors,
      templates,
      mixins,
      hasModuleMixin,
      importPathPragmas,
      hasMain,
      declaresAggregate,
      toleratesCycles,
    };
  }

  /** Reads up to a closing brace, and gives the context that labels have left. */
  private items(start: CodeContext, attributes: number): CodeContext {
    const labels: Labels = { context: start, attributes };
    while (this.lexer.kind !== '}' && this.lexer.kind !== 'end') {
      const before = this.lexer.start;
      this.item(labels.context, labels.attributes, labels);
      if (this.lexer.start === before) this.lexer.next();
    }
    return labels.context;
  }

  private block(context: CodeContext, attributes = 0): void {
    if (this.depth > MAX_DEPTH && this.skipBlock(Infinity)) return;
    if (context.phase === 'body' && this.depth < MAX_SKIPPING_DEPTH && this.skipBlock(this.nextPointOfInterest()))
      return;
    this.lexer.next();
    this.depth++;
    this.items(context, attributes);
    this.depth--;
    this.accept('}');
  }

  private nestedItem(context: CodeContext, attributes: number, labels: Labels): void {
    if (this.depth > MAX_DEPTH) return;
    this.depth++;
    this.item(context, attributes, labels);
    this.depth--;
  }

  /** Prefixes and `else` chains loop instead of recursing. */
  private item(context: CodeContext, attributes: number, labels: Labels): void {
    const lexer = this.lexer;
    for (;;) {
      const kind = lexer.kind;
      switch (kind) {
        case ':':
          lexer.next();
          labels.context = context;
          labels.attributes = attributes;
          return;
        case '{':
          return this.block(context, attributes);
        case 'import':
          return this.importDeclaration(context, (attributes & PUBLIC) !== 0);
        case 'alias':
          this.quoted.noteAlias();
          return this.rest(context);
        case 'static':
          if (lexer.next() === 'foreach' || this.at('foreach_reverse')) {
            context = speculative(context);
            continue;
          }
          if (!this.at('if')) {
            attributes |= STATIC;
            continue;
          }
          context = atLeastMember(context);
          break;
        case 'version':
        case 'debug':
          if (lexer.next() === '=') return this.specification(kind, context);
          break;
        case 'if':
          lexer.next();
          this.group(context);
          this.nestedItem(context, 0, labels);
          if (this.accept('else')) continue;
          return;
        case 'try':
        case 'catch':
          lexer.next();
          if (kind === 'catch') this.group(context);
          this.nestedItem(context, 0, labels);
          if (this.at('catch') || this.accept('finally')) continue;
          return;
        case 'do':
          lexer.next();
          this.nestedItem(context, 0, labels);
          if (this.at('while')) this.rest(context);
          return;
        case 'case':
          while (lexer.next() !== ':' && !ITEM_ENDS.has(lexer.kind)) if (this.at('string')) this.string(context);
          continue;
        case 'unittest':
          lexer.next();
          context = within(inBody(context, false), 'unittest', 'unittest', true);
          continue;
        case 'struct':
        case 'class':
        case 'union':
        case 'interface':
        case 'template':
          return this.aggregate(context);
        case 'mixin':
          if (lexer.next() === 'template') continue;
          return this.mixin(context);
        case 'pragma':
          this.pragma(context);
          continue;
        case '@':
          attributes |= this.userAttribute(context);
          continue;
        case '~':
        case 'this':
          if (kind === '~') lexer.next();
          if (attributes & STATIC && this.at('this')) return this.moduleConstructor(context, attributes, kind === '~');
          return this.rest(context);
        case 'identifier':
          if (context.phase !== 'body') return this.rest(context);
          if (lexer.next() === ':') continue;
          return this.rest(context, 'identifier');
        default:
          if (!PREFIXES.has(kind)) return this.rest(context);
          if (kind === 'deprecated') context = { ...context, isDeprecated: true };
          if (kind === 'shared') attributes |= SHARED;
          else if (kind === 'public' || kind === 'package' || kind === 'export') attributes |= PUBLIC;
          else if (kind === 'private') attributes &= ~PUBLIC;
          lexer.next();
          this.group(context);
          continue;
      }
      const conditionKind = kind === 'static' ? 'static-if' : kind;
      const name = kind === 'static' ? this.staticIfName(context) : this.conditionName();
      const inherited = kind === 'static' ? attributes & ~STATIC : attributes;
      this.nestedItem(within(context, conditionKind, name, true), inherited, labels);
      if (!this.accept('else')) return;
      context = within(context, conditionKind, name, false);
    }
  }

  private importDeclaration(context: CodeContext, isPublic: boolean): void {
    const lexer = this.lexer;
    const isProse = this.quoteDepth > 0 && !startsStatement(lexer);
    if (lexer.next() === '(' || isProse) return this.rest(context);
    for (const { name, start, end } of readImportedNames(lexer))
      this.imports.push({ form: 'declaration', name, start, end, context, isPublic });
  }

  /** At a string, which it does not pass. */
  private string(context: CodeContext, isInMixin = false): void {
    if (this.quoted.noteArgument(context)) return;
    if (this.quoteDepth < MAX_QUOTE_DEPTH && this.nextPointOfInterest() < this.lexer.end)
      this.quoted.noteCode(context, isInMixin);
  }

  /**
   * Reads an item of no special form: to its semicolon, or through its function body. What follows `=>` may be a template,
   * and what follows `&&` or `||` is skipped in a static condition, so the strings there are speculative.
   */
  private rest(context: CodeContext, previous: TokenKind = ';'): void {
    const lexer = this.lexer;
    let isTemplate = false;
    let isInitializer = false;
    let isContract = false;
    let followsName = false;
    let hasParameters = false;
    let mayBeSkipped = false;
    const firstQuoted = this.quoted.count;
    for (let beforePrevious: TokenKind = ';'; ;) {
      const kind = lexer.kind;
      if (kind === '(') {
        const isNamed =
          (previous === 'identifier' || previous === 'this') && beforePrevious !== '!' && beforePrevious !== '@';
        if (!isTemplate && !isInitializer && previous === ')' && followsName) {
          isTemplate = true;
          this.quoted.markSpeculative(firstQuoted);
        }
        followsName = isNamed;
        if (isNamed) this.quoted.noteParameters();
        if (previous === 'identifier' && context.phase !== 'body' && UNTYPED.has(beforePrevious)) {
          context = { ...context, isInferred: true };
        }
        const isProbe = PROBES.has(previous);
        const firstInGroup = this.quoted.count;
        hasParameters = this.group(isTemplate || isProbe ? speculative(context) : context, previous === 'mixin');
        if (mayBeSkipped) this.quoted.markSpeculative(firstInGroup);
        beforePrevious = previous;
        previous = ')';
        continue;
      }
      if (kind === '{') {
        const isUncertain = isTemplate || (isInitializer && previous === ')' && hasParameters);
        this.block(inBody(context, isUncertain));
        const continues = isContract && (this.at('in') || this.at('out') || this.at('do') || lexer.word === 'body');
        if (!isInitializer && !continues) return;
        previous = '}';
        continue;
      }
      if (kind === 'identifier') {
        if (context.phase === 'module' && !isInitializer) this.noteTopLevelName();
      } else if (kind === ';') {
        lexer.next();
        return;
      } else if (kind === '=' || kind === '=>' || kind === 'return') {
        if (!isTemplate && !isInitializer && kind === '=' && previous === ')' && followsName) {
          isTemplate = true;
          this.quoted.markSpeculative(firstQuoted);
        }
        mayBeSkipped ||= kind === '=>';
        isInitializer ||= kind !== 'return' || previous === ';';
      } else if (kind === 'string') {
        this.string(isTemplate || mayBeSkipped ? speculative(context) : context);
      } else if (kind === '.') {
        this.quoted.noteDispatch(context);
      } else if (kind === '&&' || kind === '||') {
        mayBeSkipped = true;
      } else if (kind === 'in' || kind === 'out') {
        isContract = true;
      } else if (kind === 'import') {
        if (!this.isImportExpression()) return;
      } else if (ITEM_ENDS.has(kind)) {
        return;
      }
      beforePrevious = previous;
      previous = kind;
      lexer.next();
    }
  }

  /** Reads parentheses, if they start here, and the function literals in them. True if they hold anything. */
  private group(context: CodeContext, followsMixin = false): boolean {
    const lexer = this.lexer;
    if (lexer.kind !== '(') return false;
    let probeDepth = Infinity;
    let mixinDepth = followsMixin ? 0 : Infinity;
    let previous = '(' as TokenKind;
    let hadParameters = false;
    let mayBeSkipped = false;
    for (let depth = 0, kind: TokenKind = '('; ; kind = lexer.kind) {
      if (kind === '(') {
        if (PROBES.has(previous)) probeDepth = Math.min(probeDepth, depth);
        if (previous === 'mixin') mixinDepth = Math.min(mixinDepth, depth);
        depth++;
      } else if (kind === ')') {
        hadParameters = previous !== '(';
        if (--depth <= probeDepth) probeDepth = Infinity;
        if (depth <= mixinDepth) mixinDepth = Infinity;
        if (depth === 0) {
          lexer.next();
          return hadParameters;
        }
      } else if (kind === '{') {
        // A literal with parameters may be a template.
        this.block(inBody(context, probeDepth < depth || hadParameters));
        continue;
      } else if (kind === 'string') {
        this.string(probeDepth < depth || mayBeSkipped ? speculative(context) : context, mixinDepth < depth);
      } else if (kind === '.') {
        this.quoted.noteDispatch(context);
      } else if (kind === '=>' || kind === '&&' || kind === '||') {
        mayBeSkipped = true;
      } else if (kind === '}' || kind === 'end' || (kind === 'import' && !this.isImportExpression())) {
        return true;
      }
      previous = kind;
      lexer.next();
    }
  }

  private aggregate(context: CodeContext): void {
    const lexer = this.lexer;
    const isTemplate = this.at('template');
    const isNamed = lexer.next() === 'identifier';
    const name = isNamed && isTemplate ? detach(lexer.word) : undefined;
    const template = this.isAtModuleLevel(context) ? name : undefined;
    if (template) this.templates.push(template);
    if (isNamed) lexer.next();
    const inner = isNamed && this.at('(') ? speculative(context, template) : atLeastMember(context);
    this.declaresAggregate ||= context.phase === 'module' && !context.condition && !inner.isSpeculative;
    if (isNamed && this.at('(')) this.quoted.noteParameters();
    const parameter = name && stringParameterAt(lexer);
    while (lexer.kind !== '{') {
      if (lexer.kind === 'string') this.string(inner);
      if (lexer.kind === '(') this.group(inner);
      else if (ITEM_ENDS.has(lexer.kind) || lexer.kind === 'import') return;
      else lexer.next();
    }
    const outer = this.quoted.template;
    if (parameter) this.quoted.template = { name, parameter, context: inner };
    this.aggregateDepth++;
    this.block(inner);
    this.quoted.template = outer;
    this.aggregateDepth--;
  }

  /** Starts behind `mixin`. A template that is a member of an instance or of `typeof(…)` is left out. */
  private mixin(context: CodeContext): void {
    const lexer = this.lexer;
    this.hasModuleMixin ||= this.isAtModuleLevel(context);
    if (this.at('(')) return this.rest(context, 'mixin');
    const readName = (): DottedName | undefined => {
      this.accept('.');
      return this.at('identifier') ? readDottedName(lexer) : undefined;
    };
    let name = readName();
    if (this.accept('=')) name = readName();
    if (this.accept('!')) {
      if (this.at('string')) this.string(context);
      if (this.at('(')) this.group(context);
      else if (!ITEM_ENDS.has(lexer.kind)) lexer.next();
    }
    if (name && !this.at('.') && context.phase !== 'body') this.mixins.push({ ...name, context });
    this.rest(context);
  }

  /** Unlike the phase `module`, this holds under `static if` too. */
  private isAtModuleLevel({ phase, isSpeculative }: CodeContext): boolean {
    return phase !== 'body' && !isSpeculative && this.aggregateDepth === 0;
  }

  private moduleConstructor(context: CodeContext, attributes: number, isDestructor: boolean): void {
    const lexer = this.lexer;
    const { start, end } = lexer;
    lexer.next();
    this.group(context);
    while (!ITEM_ENDS.has(lexer.kind) && lexer.kind !== '{' && lexer.kind !== '=>') {
      if (lexer.kind === '@') attributes |= this.userAttribute(context);
      else lexer.next();
    }
    const [isShared, isStandalone] = [(attributes & SHARED) !== 0, (attributes & STANDALONE) !== 0 && !isDestructor];
    this.constructors.push({ start, end, isShared, isStandalone, context });
    this.rest(context);
  }

  private userAttribute(context: CodeContext): number {
    const lexer = this.lexer;
    const start = lexer.end;
    if (lexer.next() !== '(' && lexer.next() === '!' && lexer.next() !== '(') {
      if (this.at('string')) this.string(speculative(context));
      lexer.next();
    }
    while (lexer.kind === '(') this.group(speculative(context));
    return /\bstandalone\b/.test(lexer.text.slice(start, lexer.previousEnd)) ? STANDALONE : 0;
  }

  private pragma(context: CodeContext): void {
    const lexer = this.lexer;
    if (lexer.next() !== '(') return;
    const start = lexer.start;
    const isImportPath = lexer.next() === 'identifier' && lexer.word === 'importpath';
    lexer.seek(start);
    if (!isImportPath) return void this.group(context);
    for (const path of readStrings(lexer))
      this.importPathPragmas.push({ path: detach(path), start, end: lexer.previousEnd });
  }

  private specification(kind: 'version' | 'debug', context: CodeContext): void {
    const lexer = this.lexer;
    if (lexer.next() === 'identifier' || this.at('number'))
      this.specifications.push({ kind, name: detach(lexer.word), condition: context.condition });
    this.rest(context);
  }

  private conditionName(): string {
    const lexer = this.lexer;
    if (!this.accept('(')) return '1';
    const name = this.at(')') ? '' : detach(lexer.word);
    if (name) lexer.next();
    this.accept(')');
    return name;
  }

  private staticIfName(context: CodeContext): string {
    const lexer = this.lexer;
    lexer.next();
    const start = lexer.start;
    this.group(speculative(context));
    const literal = /^\(\s*(?:(true|1)|false|0)\s*\)$/.exec(lexer.text.slice(start, lexer.previousEnd));
    return literal ? String(literal[1] !== undefined) : String(this.staticIfCount++);
  }

  private noteTopLevelName(): void {
    const { text, start, end } = this.lexer;
    this.setsRuntimeOptions ||= end - start === 10 && text.startsWith('rt_options', start);
    const isCandidate = (end - start === 4 || end - start === 7) && text.startsWith('ain', end - 3);
    this.hasMain ||= isCandidate && /^(?:main|WinMain|DllMain)\s*\(/.test(text.slice(start, end + 20));
  }

  private isImportExpression(): boolean {
    return new Lexer(this.lexer.text, this.lexer.end).next() === '(';
  }

  /** Moves behind the braces that open here, if they close before `limit`. With no limit, at most to the end. */
  private skipBlock(limit: number): boolean {
    const lexer = this.lexer;
    const open = lexer.start;
    const close = closingBrace(lexer, limit);
    const isSkipped = close >= 0 || limit === Infinity;
    lexer.seek(close >= 0 ? close + 1 : isSkipped ? lexer.text.length : open);
    return isSkipped;
  }

  /** No function body needs reading before this offset. */
  private nextPointOfInterest(): number {
    const { text, start } = this.lexer;
    if (this.pointOfInterest < start) {
      OF_INTEREST_IN_BODIES.lastIndex = start;
      this.pointOfInterest = OF_INTEREST_IN_BODIES.exec(text)?.index ?? Infinity;
    }
    return this.pointOfInterest;
  }

  private at(kind: TokenKind): boolean {
    return this.lexer.kind === kind;
  }

  private accept(kind: TokenKind): boolean {
    return accept(this.lexer, kind);
  }
}

/** What labels such as `version (X):` and `static:` have set for the rest of their braces. */
interface Labels {
  context: CodeContext;
  attributes: number;
}

/** Code nested deeper is skipped; the parser reports it. */
const MAX_DEPTH = 600;
/** A failed attempt to skip a body is repeated for the blocks inside it, down to here. */
const MAX_SKIPPING_DEPTH = 8;
/** Strings nested deeper in each other are not read as code. */
const MAX_QUOTE_DEPTH = 3;
const OF_INTEREST_IN_BODIES = new RegExp(String.raw`import|static\s+~?this|${INLINE_IMPORT.source}`, 'g');
const STATIC = 1;
const SHARED = 2;
const STANDALONE = 4;
const PUBLIC = 8;
const TOP_LEVEL: CodeContext = {
  phase: 'module',
  condition: undefined,
  isSpeculative: false,
  isInferred: false,
  isDeprecated: false,
};

/** Keywords that stand before an item, with or without parentheses. */
// prettier-ignore
const PREFIXES: ReadonlySet<TokenKind> = new Set<TokenKind>([
  'public', 'private', 'protected', 'package', 'export', 'extern', 'align', 'deprecated', 'shared', 'const', 'immutable',
  'inout', 'abstract', 'final', 'override', 'synchronized', 'nothrow', 'pure', 'ref', 'scope', '__gshared', 'default',
  'while', 'for', 'foreach', 'foreach_reverse', 'with', 'switch',
]);
/** Tokens that no item runs past, which bounds the harm of a missing semicolon. */
const ITEM_ENDS: ReadonlySet<TokenKind> = new Set<TokenKind>([';', '}', 'end', 'version', 'debug', 'unittest', 'else']);
/** What stands before the name of a function that has no return type. */
const UNTYPED: ReadonlySet<TokenKind> = new Set<TokenKind>([';', 'auto', 'ref']);
/** Code in the parentheses after these is only tried. */
const PROBES: ReadonlySet<TokenKind> = new Set<TokenKind>(['__traits', 'is', 'typeof']);
