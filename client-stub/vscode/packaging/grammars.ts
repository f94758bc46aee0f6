// TextMate grammars and editing rules, since VS Code has none for D. The server's semantic tokens colour the names.
import { KEYWORDS, type Keyword } from '../../../server/syntax/tokens';

const NAME = '[\\p{L}_][\\p{L}\\p{N}_]*';

const KEYWORD_SCOPES: Record<string, readonly Keyword[]> = {
  // prettier-ignore
  'keyword.control': [
    'break', 'case', 'catch', 'continue', 'debug', 'default', 'do', 'else', 'finally', 'for', 'foreach', 'foreach_reverse',
    'goto', 'if', 'import', 'return', 'switch', 'throw', 'try', 'version', 'while', 'with',
  ],
  // prettier-ignore
  'storage.type': [
    'alias', 'auto', 'bool', 'byte', 'cdouble', 'cent', 'cfloat', 'char', 'class', 'creal', 'dchar', 'delegate', 'double',
    'enum', 'float', 'function', 'idouble', 'ifloat', 'int', 'interface', 'ireal', 'long', 'real', 'short', 'struct',
    'template', 'ubyte', 'ucent', 'uint', 'ulong', 'union', 'ushort', 'void', 'wchar',
  ],
  // prettier-ignore
  'storage.modifier': [
    'abstract', 'align', 'const', 'deprecated', 'export', 'extern', 'final', 'immutable', 'inout', 'lazy', 'nothrow', 'out',
    'override', 'package', 'private', 'protected', 'public', 'pure', 'ref', 'scope', 'shared', 'static', 'synchronized',
    '__gshared',
  ],
  'constant.language': ['true', 'false', 'null', ...KEYWORDS.filter((word) => /^__[A-Z]/.test(word))],
  'variable.language': ['this', 'super'],
};

const BRACKETS = [
  ['{', '}'],
  ['[', ']'],
  ['(', ')'],
];
const STRING_BRACKETS = [...BRACKETS, ['<', '>']];

const include = (name: string): object => ({ include: `#${name}` });
const scoped = (scope: string): object => ({ name: `${scope}.d` });

export const D_GRAMMAR = {
  scopeName: 'source.d',
  patterns: [{ match: '\\A#!.*', ...scoped('comment.line.number-sign') }, include('code')],
  repository: {
    code: { patterns: ['comments', 'strings', 'numbers', 'words', 'operators'].map(include) },
    comments: {
      patterns: [
        { match: '//.*', ...scoped('comment.line.double-slash') },
        { begin: '/\\*', end: '\\*/', ...scoped('comment.block') },
        include('nestingComment'),
        { match: '#\\s*line\\b.*', ...scoped('meta.preprocessor') },
      ],
    },
    nestingComment: { begin: '/\\+', end: '\\+/', ...scoped('comment.block'), patterns: [include('nestingComment')] },
    strings: {
      patterns: [
        stringRule('\\b[rx]"', '"'),
        stringRule('\\bi"', '"', [include('escape'), include('interpolation')]),
        stringRule('\\bi`', '`', [include('interpolation')]),
        // The text of a token string is code.
        { ...stringRule('\\bi?q\\{', '\\}', [include('braces'), include('code')]), ...scoped('meta.token-string') },
        ...STRING_BRACKETS.map(([open, close]) =>
          stringRule(`\\bq"\\${open}`, `\\${close}"`, [include(`nested${open}`)]),
        ),
        stringRule(`\\bq"(${NAME})$`, '^\\1"'),
        stringRule('\\bq"(\\S)', '\\1"'),
        stringRule('"', '"', [include('escape')]),
        stringRule('`', '`'),
        { match: "'(?:\\\\.[^']*|[^'\\\\])'", ...scoped('string.quoted.single') },
      ],
    },
    ...Object.fromEntries(
      STRING_BRACKETS.map(([open, close]) => [
        `nested${open}`,
        { begin: `\\${open}`, end: `\\${close}`, patterns: [include(`nested${open}`)] },
      ]),
    ),
    escape: {
      match: '\\\\(?:x\\h{2}|u\\h{4}|U\\h{8}|[0-7]{1,3}|&\\w+;|.)',
      ...scoped('constant.character.escape'),
    },
    interpolation: {
      begin: '\\$\\(',
      end: '\\)',
      captures: { 0: scoped('punctuation.definition.template-expression') },
      ...scoped('meta.embedded.line'),
      patterns: [include('parentheses'), include('code')],
    },
    parentheses: { begin: '\\(', end: '\\)', patterns: [include('parentheses'), include('code')] },
    braces: { begin: '\\{', end: '\\}', patterns: [include('braces'), include('code')] },
    numbers: {
      patterns: [
        '\\b0[xX][\\h_]*(?:(?:\\.[\\h_]*)?[pP][+-]?[\\d_]+)?',
        '\\b0[bB][01_]+',
        // A dot that starts `..` or a member's name is no part of the number.
        '(?:\\b\\d[\\d_]*(?:\\.(?![.\\p{L}_])[\\d_]*)?|(?<![.\\w])\\.\\d[\\d_]*)(?:[eE][+-]?[\\d_]+)?',
      ].map((digits) => ({ match: `${digits}[LuUfFi]*`, ...scoped('constant.numeric') })),
    },
    words: {
      patterns: [
        { match: `@(?:${NAME})?`, ...scoped('storage.modifier.attribute') },
        {
          match: `\\b(class|struct|union|interface|template)\\s+(${NAME})`,
          captures: { 1: scoped('storage.type'), 2: scoped('entity.name.type') },
        },
        ...Object.entries(KEYWORD_SCOPES).map(([scope, words]) => wordRule(scope, words)),
        wordRule('keyword.other', KEYWORDS),
        wordRule('support.type', ['string', 'wstring', 'dstring', 'size_t', 'ptrdiff_t', 'noreturn']),
        { match: `${NAME}(?=\\s*\\(|!(?!=|i[sn]\\b))`, ...scoped('entity.name.function') },
        { match: NAME },
      ],
    },
    operators: { match: '\\.\\.\\.?|[-+*/%&|^~!<>=?$]', ...scoped('keyword.operator') },
  },
};

const FENCE = '(?:```|~~~)';

/** The first line gives the delimiter. A member ends at the next one, whatever string or comment it has left open. */
export const HAR_GRAMMAR = {
  scopeName: 'text.har',
  patterns: [
    { match: `^${FENCE}\\S*$`, name: 'comment.line.har' },
    memberRule('\\.json', [{ include: 'source.json' }]),
    memberRule('\\.di?', [{ include: 'source.d' }]),
    memberRule('', []),
  ],
};

export const LANGUAGE_CONFIGURATION = {
  comments: { lineComment: '//', blockComment: ['/+', '+/'] },
  brackets: BRACKETS,
  autoClosingPairs: [
    ...BRACKETS.map(([open, close]) => ({ open, close })),
    ...['"', "'", '`'].map((quote) => ({ open: quote, close: quote, notIn: ['string', 'comment'] })),
    { open: '/**', close: ' */', notIn: ['string'] },
    { open: '/++', close: ' +/', notIn: ['string'] },
  ],
  surroundingPairs: [...BRACKETS, ['"', '"'], ["'", "'"], ['`', '`']],
  onEnterRules: [
    ...['*', '+'].flatMap((mark) => [
      {
        beforeText: `^\\s*/\\${mark}{2}(?!.*\\${mark}/)`,
        afterText: `^\\s*\\${mark}/$`,
        action: { indent: 'indentOutdent', appendText: ` ${mark} ` },
      },
      {
        beforeText: `^\\s* \\${mark}(?: (?!.*\\${mark}/).*)?$`,
        previousLineText: `^\\s*(?:/\\${mark}| \\${mark}(?: |$))`,
        action: { indent: 'none', appendText: `${mark} ` },
      },
      { beforeText: `^\\s* \\${mark}/\\s*$`, action: { indent: 'none', removeText: 1 } },
    ]),
    { beforeText: '^\\s*(?:case\\b.*|default\\s*):\\s*$', action: { indent: 'indent' } },
  ],
};

function stringRule(begin: string, end: string, patterns: object[] = []): object {
  const captures = { 0: scoped('string.quoted.d punctuation.definition.string') };
  return { begin, end: `${end}[cwd]?`, captures, patterns, ...scoped('string.quoted.double') };
}

function wordRule(scope: string, words: readonly string[]): object {
  return { match: `\\b(?:${words.join('|')})\\b`, ...scoped(scope) };
}

/** `ending` is a pattern for the end of the member's name. */
function memberRule(ending: string, patterns: object[]): object {
  return {
    begin: `^(\\S+ )\\s*(?:"[^"]*${ending}"|\\S*${ending}(?!\\S)).*`,
    while: `^(?!\\1|${FENCE}\\s*$)`,
    beginCaptures: { 0: { name: 'markup.heading.har' } },
    patterns,
  };
}
