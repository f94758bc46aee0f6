// Which string mixins a lookup expands. Running a generator can take long, so an answer waits only for those it needs.
import type { SourceFile } from '../../files/source-file';
import { declarationsOf } from '../../syntax/declarations/declarations';
import { Lexer } from '../../syntax/lexer';
import type { Span } from '../../text/span';
import type { Scope } from '../model';
import type { Resolver } from '../resolver';
import type { StringMixin } from './expansion';

/** A lookup first expands the mixins that mention its name, and all others only if it then finds nothing. */
export interface Effort {
  /** Which mixins are expanded although they do not mention the name. */
  readonly expands: 'none' | 'project' | 'all';
  hasSkipped: boolean;
}

export const FULL_EFFORT: Effort = { expands: 'all', hasSkipped: false };

/** Errors and edits rest on an answer that is no guess, so for that no mixin of the project's own code is left out. */
export function leastEffort({ followsGuesses }: Resolver): Effort {
  return { expands: followsGuesses ? 'none' : 'project', hasSkipped: false };
}

export function withLeastEffort<Item>(resolver: Resolver, find: (effort: Effort) => Item[]): Item[] {
  const effort = leastEffort(resolver);
  const items = find(effort);
  return items.length === 0 && effort.hasSkipped ? find(FULL_EFFORT) : items;
}

/** Tells which mixins of the scope a lookup of the word expands. */
export function worthExpanding(scope: Scope, word: string, effort: Effort): (mixin: StringMixin) => boolean {
  return (mixin) => effort === FULL_EFFORT || mentions(mixin, scope, word) || expandsAllIn(scope.source, scope, effort);
}

export function expandsAllIn({ path }: SourceFile, { resolver }: Scope, effort: Effort): boolean {
  const { expands } = effort;
  if (expands === 'all' || (expands === 'project' && resolver.ownerOf(path) === 'project')) return true;
  effort.hasSkipped = true;
  return false;
}

/**
 * Whether a string among the arguments, or in the declarations of the same source that they use, seems to declare the
 * word. `import` and `this` count wherever they stand.
 */
export function mentions(mixin: MixinWithWords, scope: Scope, word: string): boolean {
  return (mixin[WORDS] ??= quotedWordsOf(mixin, scope)).has(word);
}

/** The words hang on the node, and are dropped with its tree. */
type MixinWithWords = StringMixin & { [WORDS]?: ReadonlySet<string> };

function quotedWordsOf(mixin: StringMixin, scope: Scope): Set<string> {
  const words = new Set<string>();
  const followed = new Set<string>();
  const lexer = new Lexer(scope.source.text);
  const spans: Span[] = [mixin];
  let charactersLeft = MAX_FOLLOWED_CHARACTERS;
  for (const { start, end } of spans) {
    for (let kind = lexer.seek(start); kind !== 'end' && lexer.start < end; kind = lexer.next()) {
      if (kind === 'string') addDeclaredWords(lexer.word, words);
      if (kind !== 'identifier' || followed.has(lexer.word)) continue;
      followed.add(lexer.word);
      for (const span of generatorsNamed(lexer.word, scope))
        if ((charactersLeft -= span.end - span.start) >= 0) spans.push(span);
    }
  }
  return words;
}

/** By the signs around each word. The quotes count, since anything may be joined to the string. */
function addDeclaredWords(literal: string, words: Set<string>): void {
  const tokens = literal.replace(ESCAPES_AND_COMMENTS, ' ').match(/[\p{L}\d_]+|==|\S/gu) ?? [];
  for (let index = 1; index < tokens.length - 1; index++) {
    const [before, word, after] = tokens.slice(index - 1, index + 2);
    const isDeclared = FOLLOWS_NAME.includes(after) && PRECEDES_NAME.test(before) && before !== 'return';
    if (isDeclared || word === 'import' || word === 'this') words.add(word);
  }
}

/** By syntax alone, and not beyond a template that is mixed in, so that the result is the same for every instance. */
function generatorsNamed(name: string, innermost: Scope): Span[] {
  let scope: Scope | undefined = innermost;
  for (; scope; scope = scope.site === undefined ? scope.parent : undefined) {
    const nodes = declarationsOf(scope)
      .names.get(name)
      ?.map(({ node }) => node);
    if (nodes) return nodes.filter(({ kind }) => kind === 'variable' || kind === 'function' || kind === 'template');
  }
  return [];
}

const ESCAPES_AND_COMMENTS = /\\.|\/\*[^*]*\*\//g;
const PRECEDES_NAME = /^[\p{L}\d_\]*),:{"`]/u;
const FOLLOWS_NAME = ['=', ';', '(', ',', '{', '}', ':', '"', '`'];
const MAX_FOLLOWED_CHARACTERS = 20_000;
const WORDS = Symbol('quoted words');
