import { Lexer } from '../lexer';
import { atLeastMember, speculative } from './contexts';
import type { CodeContext, ImportTemplate, QuotedImport, Scan } from './scan';
import { detach } from './statements';

/** Where a text may hold something for `QuotedImports`, besides the word `import`. */
export const INLINE_IMPORT = /![\s(\\]{0,8}["`][\w.\x80-\uffff]+\\?["`](?!\()|from\.\w+\./;

/** Scans the content of a string as code that stands in that context. */
export type ScanContent = (content: string, context: CodeContext) => Pick<Scan, 'imports' | 'quotedImports'>;

/** A template that the scan is inside, with the context of its members. */
export interface OpenTemplate {
  readonly name: string;
  readonly parameter: string;
  readonly context: CodeContext;
}

/** Gathers the imports that one text makes at compile time, and the templates with which it lets others make them. */
export class QuotedImports {
  template: OpenTemplate | undefined;
  private readonly imports: QuotedImport[] = [];
  private readonly templates: ImportTemplate[] = [];
  /** What the text declares with a string parameter, and any `imported` of its own. Each hides an imported template. */
  private readonly hiding = new Set<string>();
  private hasComputedImport = false;

  constructor(
    private readonly lexer: Lexer,
    private readonly scanContent: ScanContent,
  ) {}

  get count(): number {
    return this.imports.length;
  }

  /** At a string. Notes it if it is the one argument of a template and could name a module, as in `from!"a.b"`. */
  noteArgument(context: CodeContext): boolean {
    const { text, start, end } = this.lexer;
    const before = matchAt(TEMPLATE_BEFORE, text, start);
    const name = before && matchAt(QUOTED_NAME, text, start)?.[2];
    if (!name) return false;
    const [, dot, template, parenthesis] = before;
    const lexer = new Lexer(text, end);
    // A module cannot be called.
    if ((parenthesis && lexer.next() !== ')') || lexer.next() === '(') return true;
    this.imports.push({
      form: 'inline',
      template: detach(template),
      name: detach(name),
      start: start + 1,
      end: start + 1 + name.length,
      // Behind a dot it may be a member of that name.
      context: dot ? speculative(context) : atLeastMember(context),
    });
    return true;
  }

  /** At a string that may hold code. */
  noteCode(context: CodeContext, isInMixin: boolean): void {
    const { text, start, end, word } = this.lexer;
    const content = contentOf(word);
    const isWhole = isInMixin && matchAt(MIXIN_BEFORE, text, start) && matchAt(MIXIN_END, text, end);
    const inner = this.scanContent(content, isWhole ? atLeastMember(context) : speculative(context));
    const declared = inner.imports
      .filter((each) => matchAt(IMPORT_GOES_ON, content, each.end))
      .map(({ name, start, end, context }): QuotedImport => ({ form: 'mixin', name, start, end, context }));
    for (const each of [...declared, ...inner.quotedImports].sort((a, b) => a.start - b.start)) {
      const form = isInMixin ? each.form : 'string';
      this.imports.push({ ...each, form, start: start + each.start, end: start + each.end });
    }
    if (isInMixin && OPEN_IMPORT.test(content.slice(-MAX_OPEN_IMPORT))) this.noteComputedImport(context);
  }

  /** At a dot. Notes `from.a.b.symbol`, whose name is the whole chain behind `from`. */
  noteDispatch(context: CodeContext): void {
    const { text, start, end } = this.lexer;
    const name = text[start - 1] === 'm' ? matchAt(DISPATCH, text, start)?.[1] : undefined;
    if (!name) return;
    const span = { start: end, end: end + name.length };
    this.imports.push({
      form: 'inline',
      template: DISPATCHER,
      name: detach(name),
      ...span,
      context: speculative(context),
    });
  }

  /** At the parenthesis behind a name. */
  noteParameters(): void {
    const { text, previousEnd, end } = this.lexer;
    const mayHide = text.startsWith('string', end) || text.endsWith('imported', previousEnd);
    const name = mayHide ? matchAt(WORD_BEFORE, text, previousEnd)?.[1] : undefined;
    if (name) this.hiding.add(name);
  }

  /** At `alias`. Notes another name for `imported`. */
  noteAlias(): void {
    const name = matchAt(ALIAS_OF_IMPORTED, this.lexer.text, this.lexer.end)?.[1];
    if (name) this.templates.push({ name: detach(name), isCertain: true });
  }

  /** Makes those from that count on speculative: they have turned out to be part of a template's declaration. */
  markSpeculative(from: number): void {
    for (let index = from; index < this.imports.length; index++) {
      this.imports[index] = { ...this.imports[index], context: speculative(this.imports[index].context) };
    }
  }

  finish(): Pick<Scan, 'quotedImports' | 'importTemplates'> {
    const { imports, templates, hiding, lexer } = this;
    if (this.hasComputedImport && lexer.text.includes('opDispatch') && DISPATCHER_DECLARATION.test(lexer.text))
      templates.push({ name: DISPATCHER, isCertain: false });
    const importTemplates = templates.length > 0 ? templates : NONE;
    if (imports.length === 0) return { quotedImports: NONE, importTemplates };
    for (const { name } of templates) hiding.delete(name);
    return { quotedImports: imports.filter(({ template }) => !template || !hiding.has(template)), importTemplates };
  }

  /** At a string that ends where the name of an imported module is due. */
  private noteComputedImport(context: CodeContext): void {
    const { template, lexer } = this;
    this.hasComputedImport = true;
    const rest = matchAt(JOINED_NAME, lexer.text, lexer.end);
    if (!template || rest?.[1] !== template.parameter) return;
    const isCertain = context.template === template.name && context.condition === template.context.condition;
    this.templates.push({ name: template.name, isCertain });
  }
}

/** What stands for the template in `from.a.b`. No identifier has this name. */
export const DISPATCHER = 'from.';

const NONE: readonly never[] = [];
const WORD = String.raw`[A-Za-z_\x80-\uffff][\w\x80-\uffff]*`;
const TEMPLATE_BEFORE = new RegExp(String.raw`(?<=(\.)?(${WORD})\s*!\s*(\(\s*)?)`, 'y');
const WORD_BEFORE = new RegExp(`(?<=(${WORD}))`, 'y');
const QUOTED_NAME = new RegExp(String.raw`(["\x60])(${WORD}(?:\.${WORD}){0,63})\1`, 'y');
const DISPATCH = new RegExp(String.raw`(?<=(?<![\w.])from)\.(${WORD}(?:\.${WORD}){1,63})`, 'y');
const DISPATCHER_DECLARATION = /\b(?:enum|struct|alias)\s+from\b/;
const ALIAS_OF_IMPORTED =
  /\s+(\w+)\s*(?:\(\s*string\s+(\w+)\s*\)\s*)?=\s*(?:object)?\.?imported\s*(?:!\s*\(?\2\)?\s*)?;/y;
const MIXIN_BEFORE = /(?<=\bmixin\s*\(\s*)/y;
const MIXIN_END = /\s*\)/y;
/** Without one of these, the rest of the name may be joined on. */
const IMPORT_GOES_ON = /\s*[;,:]/y;
const OPEN_IMPORT = /\bimport\s+(?:\w+\s*=\s*)?$/;
const MAX_OPEN_IMPORT = 200;
const JOINED_NAME = /\s*[~,]\s*(\w+)\s*[~,]\s*(?:["'`]|q\{)\s*[;:]/y;

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset;
  return pattern.exec(text);
}

/** A string literal with its delimiters and escapes blanked, so that every word keeps its offset. */
function contentOf(literal: string): string {
  const [opener, delimiter] = /^(?:q"(\w+)|q".|[qrx].|.)/s.exec(literal) ?? [''];
  const closerLength = opener.startsWith('q"') ? (delimiter?.length ?? 1) + 1 : 1;
  const content = literal.slice(opener.length, -closerLength - (/[cwd]$/.test(literal) ? 1 : 0));
  let isInQuotes = false;
  const unescape = (escape: string): string => {
    if (escape !== '\\"') return escape === '\\n' ? '\n ' : '  ';
    isInQuotes = !isInQuotes;
    return isInQuotes ? ' "' : '" ';
  };
  return ' '.repeat(opener.length) + (opener === '"' ? content.replace(/\\./gs, unescape) : content);
}
