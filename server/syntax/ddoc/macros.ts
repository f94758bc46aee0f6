// The macros of Ddoc itself and of dlang.org, on which Phobos relies. They win over a comment's own definitions of the
// same names, which are written for HTML.
import { BOLD, code, codeBlock, emphasis, heading, ITALIC, link, listItem, mask, oneLine, paragraph } from './marks';
import { unmask } from './marks';

/** Takes the expanded arguments, with the white space around them. */
type Macro = (values: readonly string[]) => string;

const CELL_GAP = '\t\u2014\t';

export const BUILT_IN_MACROS: ReadonlyMap<string, Macro> = byName<Macro>({
  'D TT D_INLINECODE DDOC_BACKQUOTED D_PARAM D_KEYWORD D_PSYMBOL DDOC_PARAM DDOC_PSYMBOL DDOC_KEYWORD LREF MYREF CODE':
    onText(code),
  'B STRONG': onText((text) => emphasis(BOLD, text)),
  'I EM': onText((text) => emphasis(ITALIC, text)),
  'H1 H2 H3 H4 H5 H6 LEADINGROW CAPTION': onText(heading),
  'P DIV BLOCKQUOTE UL OL DL LIST TABLE': onText(paragraph),
  'LI DT': onText(listItem),
  'TD TDNW': onText((text) => text.trim() + CELL_GAP),
  TH: onText((text) => emphasis(BOLD, text.trim()) + CELL_GAP),
  TR: onText((text) => row(text.split(CELL_GAP))),
  TROW: row,
  'THEAD SVH': (values) => row(values.map((value) => emphasis(BOLD, value.trim()))),
  'D_CODE CCODE CPPCODE CONSOLE PRE': onText((text) => codeBlock('', text)),
  DDOC_FENCE: ([language, ...rest]) => codeBlock(language, unmask(rest.join(',')).slice(1)),
  'LINK2 A': ([address, ...label]) => link(address, label.join(',')),
  'REF REF_SHORT REF1 OBJECTREF': ([name]) => code(name),
  MREF: (values) => code(values.map(oneLine).join('.')),
  'SUPERSCRIPT SUP': onText((text) => index(text, '^', '⁰¹²³⁴⁵⁶⁷⁸⁹')),
  SUBSCRIPT: onText((text) => index(text, '_', '₀₁₂₃₄₅₆₇₈₉')),
  'COMMENT DDOC_COMMENT SCRIPT DDOC_ANCHOR ADEF ROOT_DIR': () => '',
});

// prettier-ignore
const SIGNS = {
  LPAREN: '(', RPAREN: ')', DOLLAR: '$', COMMA: ',', BACKTICK: '`', COLON: ':', TILDE: '~', AMP: '&', LT: '<', GT: '>',
  CODE_PERCENT: '%', NBSP: ' ', MDASH: '—', NDASH: '–', RARR: '→', LARR: '←', UUML: 'ü', PLUSMN: '±', PLUSMNINF: '±∞',
  'INFIN INFINITY': '∞', PI: 'π', GAMMA: 'Γ', SQRT: '√', HALF: '½', INTEGRAL: '∫', NAN: 'NaN',
};

export const STANDARD_DEFINITIONS: ReadonlyMap<string, string> = byName({
  ...Object.fromEntries(Object.entries(SIGNS).map(([name, sign]) => [name, mask(sign)])),
  'BR DDOC_BLANKLINE': '\n\n',
  LINK: '$(LINK2 $0)',
  'HTTP WEB': '$(LINK2 http://$1, $+)',
  HTTPS: '$(LINK2 https://$1, $+)',
  DDLINK: '$(LINK2 https://dlang.org/$1.html, $3)',
  DDSUBLINK: '$(LINK2 https://dlang.org/$1.html#$2, $3)',
  BUGZILLA: '$(LINK2 https://issues.dlang.org/show_bug.cgi?id=$0, Bugzilla $0)',
  'PHOBOSSRC DRUNTIMESRC DMDSRC SAMPLESRC': '$(D $0)',
  'REF_ALTTEXT MREF_ALTTEXT': '$1',
  'GLINK2 XREF CXREF': '$(D $2)',
  'DIVC DIVID': '$(P $+)',
  SPANC: '$+',
  'BOOKTABLE TABLE2': '$(CAPTION $1)$(TABLE $+)',
  'SECTION2 SECTION3 SECTION4': '$(H3 $1)$+',
  LEADINGROWN: '$(LEADINGROW $+)',
  TABLE_SV: '$(CAPTION Special values)$(TABLE $0)',
  SV: '$(TROW $0)',
  DD: '$(P $0)',
  BIGOH: 'O($0)',
  POWER: '$1$(SUPERSCRIPT $2)',
  SUB: '$1$(SUBSCRIPT $2)',
  INTEGRATE: '∫$(SUBSCRIPT $1)$(SUPERSCRIPT $2)',
});

/** A key holds one name, or several with spaces between them. */
function byName<Value>(table: Record<string, Value>): Map<string, Value> {
  return new Map(Object.entries(table).flatMap(([names, value]) => names.split(' ').map((name) => [name, value])));
}

function onText(format: (text: string) => string): Macro {
  return (values) => format(values.join(','));
}

/** A table is shown as a list, since its cells hold blocks and many editors draw no tables. */
function row(cells: readonly string[]): string {
  const filled = cells.map((cell) => cell.trim()).filter((cell) => cell !== '');
  return filled.length === 0 ? '' : listItem(filled.join(' — '));
}

function index(text: string, sign: string, digits: string): string {
  if (/^\d+$/.test(text)) return text.replace(/\d/g, (digit) => digits[Number(digit)]);
  return mask(sign) + (/^[\p{L}\d∞]*$/u.test(text) ? text : mask('(') + text + mask(')'));
}
