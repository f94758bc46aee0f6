// What each word is in a C declaration. Without a preprocessor, that is a guess for every word that may be a macro.
import type { Cursor } from './cursor';
import type { CToken } from './tokens';

/** `ignored` words say nothing about the type. An `attribute` is one too, and takes parentheses. */
export type WordRole = 'typedef' | 'const' | 'ignored' | 'attribute' | 'basic' | 'tag' | 'typeof' | 'identifier';

/** Undefined for a token that is no word. */
export function roleOf({ kind, text }: CToken): WordRole | undefined {
  return kind === 'word' ? (ROLES.get(text) ?? 'identifier') : undefined;
}

/** What the text has declared so far. */
export interface KnownWords {
  isType(word: string): boolean;
  /** A macro with parameters, or one that stands for another name, often has the name of a function. It is left out. */
  isMacro(word: string): boolean;
}

/** How sure it is that the words before an identifier have named a type. */
export type TypeSeen = 'no' | 'macro call' | 'maybe' | 'yes';

export function looksLikeMacro({ text }: CToken, known: KnownWords): boolean {
  return !known.isType(text) && (known.isMacro(text) || /^(?:_*[A-Z][A-Z\d_]+$|__attr)/.test(text));
}

/** What the identifier at the cursor is among the specifiers: the declared name, a macro with arguments, or else a word. */
export function readingOf(cursor: Cursor, typeSeen: TypeSeen, known: KnownWords): 'name' | 'call' | 'word' {
  const isMacro = looksLikeMacro(cursor.token, known);
  const next = cursor.peek(1);
  if (next.text === '(') {
    const behind = cursor.tokenAt(cursor.closerOf(cursor.index + 1) + 1);
    if (cursor.peek(2).text === '*' || behind.text === '(' || known.isType(cursor.token.text)) return 'word';
    if (typeSeen === 'no') return 'call';
    if (!isMacro) return 'name';
    const endsHere = roleOf(behind)
      ? roleOf(behind) === 'attribute' || looksLikeMacro(behind, known)
      : behind.text !== '*';
    return typeSeen === 'yes' && endsHere ? 'name' : 'call';
  }
  const role = roleOf(next);
  if (typeSeen === 'no' || next.text === '*') return 'word';
  // Behind a macro call that has held the declarator, a reserved word is an attribute.
  if (role === undefined)
    return cursor.previous.text === ')' && next.text === ';' && cursor.token.text[0] === '_' ? 'word' : 'name';
  const isAttributeNext = role === 'attribute' || (role === 'identifier' && looksLikeMacro(next, known));
  return typeSeen === 'yes' && isAttributeNext && (!isMacro || role === 'attribute') ? 'name' : 'word';
}

const WORDS: Record<Exclude<WordRole, 'identifier'>, string> = {
  typedef: 'typedef',
  const: 'const __const __const__',
  ignored:
    'extern static auto register inline __inline __inline__ __forceinline _Noreturn _Thread_local thread_local __thread ' +
    'constexpr volatile __volatile__ restrict __restrict __restrict__ __extension__ __cdecl __stdcall _Nullable _Nonnull',
  attribute: '__attribute__ __attribute __declspec __asm__ __asm asm _Alignas alignas _Pragma __pragma',
  basic: 'void char short int long float double signed unsigned _Bool _Complex _Imaginary __int128 __signed__',
  tag: 'struct union enum',
  typeof: 'typeof __typeof __typeof__ typeof_unqual _Atomic _BitInt',
};
const ROLES = new Map(
  Object.entries(WORDS).flatMap(([role, words]) => words.split(' ').map((word) => [word, role as WordRole] as const)),
);
