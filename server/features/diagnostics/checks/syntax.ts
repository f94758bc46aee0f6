import type { FileStore } from '../../../files/file-store';
import type { SourceFile } from '../../../files/source-file';
import { SyntaxChecker, syntaxErrorsOf } from '../../../syntax/parser/module';
import type { Finding } from './finding';

/** `syntax-error`. */
export class SyntaxCheck {
  /** Each lives as long as that version of the file. */
  private readonly known = new WeakMap<SourceFile, readonly Finding[]>();
  /** The buffer that changed last, which is likely to change next. */
  private edited: { readonly path: string; readonly checker: SyntaxChecker } | undefined;

  findingsIn(files: FileStore, source: SourceFile): readonly Finding[] {
    const known = this.known.get(source);
    if (known) return known;
    const findings = (
      files.hasBuffer(source.path) ? this.checkerFor(source).errorsOf(source.text) : syntaxErrorsOf(source.text)
    )
      .slice(0, MAX_ERRORS_PER_FILE)
      .map(({ start, end, message }): Finding => ({
        code: 'syntax-error',
        severity: 'error',
        place: { kind: 'span', path: source.path, span: { start, end } },
        message,
      }));
    this.known.set(source, findings.length > 0 ? findings : NONE);
    return findings;
  }

  private checkerFor({ path }: SourceFile): SyntaxChecker {
    if (this.edited?.path !== path) this.edited = { path, checker: new SyntaxChecker() };
    return this.edited.checker;
  }
}

const MAX_ERRORS_PER_FILE = 20;
const NONE: readonly Finding[] = [];
