// prettier-ignore
export const KEYWORDS = [
  'abstract', 'alias', 'align', 'asm', 'assert', 'auto', 'bool', 'break', 'byte', 'case', 'cast', 'catch', 'cdouble',
  'cent', 'cfloat', 'char', 'class', 'const', 'continue', 'creal', 'dchar', 'debug', 'default', 'delegate',
  'deprecated', 'do', 'double', 'else', 'enum', 'export', 'extern', 'false', 'final', 'finally', 'float', 'for',
  'foreach', 'foreach_reverse', 'function', 'goto', 'idouble', 'if', 'ifloat', 'immutable', 'import', 'in', 'inout',
  'int', 'interface', 'invariant', 'ireal', 'is', 'lazy', 'long', 'macro', 'mixin', 'module', 'new', 'nothrow', 'null',
  'out', 'override', 'package', 'pragma', 'private', 'protected', 'public', 'pure', 'real', 'ref', 'return', 'scope',
  'shared', 'short', 'static', 'struct', 'super', 'switch', 'synchronized', 'template', 'this', 'throw', 'true', 'try',
  'typeid', 'typeof', 'ubyte', 'ucent', 'uint', 'ulong', 'union', 'unittest', 'ushort', 'version', 'void', 'wchar',
  'while', 'with', '__FILE__', '__FILE_FULL_PATH__', '__FUNCTION__', '__LINE__', '__MODULE__', '__PRETTY_FUNCTION__',
  '__DATE__', '__TIME__', '__TIMESTAMP__', '__VENDOR__', '__VERSION__', '__gshared', '__parameters', '__rvalue',
  '__traits', '__vector', '__EOF__',
] as const;

// prettier-ignore
export const OPERATORS = [
  '>>>=', '>>>', '>>=', '<<=', '^^=', '...', '..', '=>', '==', '!=', '<=', '>=', '<<', '>>', '&&', '||', '++', '--', '^^',
  '+=', '-=', '*=', '/=', '%=', '&=', '|=', '^=', '~=', '(', ')', '[', ']', '{', '}', ';', ',', ':', '?', '@', '$', '#',
  '.', '=', '!', '<', '>', '&', '|', '+', '-', '*', '/', '%', '^', '~',
] as const;

export type Keyword = (typeof KEYWORDS)[number];
export type Operator = (typeof OPERATORS)[number];

/** Keywords and operators are their own kind. `invalid` is a stray character or an unclosed literal or comment. */
export type TokenKind =
  Keyword | Operator | 'identifier' | 'number' | 'character' | 'string' | 'interpolated' | 'invalid' | 'end';

const KEYWORD_SET: ReadonlySet<string> = new Set(KEYWORDS);

export function isKeyword(word: string): word is Keyword {
  return KEYWORD_SET.has(word);
}

/** Whether the word could name a module or a symbol. */
export function isIdentifier(word: string): boolean {
  return /^[\p{ID_Start}_]\p{ID_Continue}*$/u.test(word) && !isKeyword(word);
}
