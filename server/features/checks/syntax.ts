import type { SourceFile } from '../../files/source-file';
import { syntaxErrorsOf } from '../../syntax/parser/module';
import type { Finding } from './finding';

/** `syntax-error`. The result lives as long as that version of the file. */
export function checkSyntax(source: SourceFile): readonly Finding[] {
  let findings = known.get(source);
  if (!findings) {
    findings = syntaxErrorsOf(source.text)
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
const known = new WeakMap<SourceFile, readonly Finding[]>();
