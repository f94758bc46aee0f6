import type { FileStore } from '../../../files/file-store';
import type { SourceFile } from '../../../files/source-file';
import { SyntaxChecker, syntaxErrorsOf } from '../../../syntax/parser/module';
import type { Finding } from './finding';

/** `syntax-error`. The result lives as long as that version of the file. */
export function checkSyntax(files: FileStore, source: SourceFile): readonly Finding[] {
  let findings = known.get(source);
  if (!findings) {
    const isEdited = files.hasBuffer(source.path);
    if (isEdited && edited?.path !== source.path) edited = { path: source.path, checker: new SyntaxChecker() };
    findings = (isEdited && edited ? edited.checker.errorsOf(source.text) : syntaxErrorsOf(source.text))
      .slice(0, MAX_ERRORS_PER_FILE)
      .map(({ start, end, message }) => ({
        code: 'syntax-error',
        severity: 'error',
        place: { kind: 'span', path: source.path, span: { start, end } },
        message,
      }));
    known.set(source, findings.length > 0 ? findings : NONE);
  }
  return findings;
}

const MAX_ERRORS_PER_FILE = 20;
const NONE: readonly Finding[] = [];
/** The buffer that changed last, which is likely to change next. */
let edited: { readonly path: string; readonly checker: SyntaxChecker } | undefined;
const known = new WeakMap<SourceFile, readonly Finding[]>();
