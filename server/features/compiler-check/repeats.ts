import type { FileStore } from '../../files/file-store';
import type { Span } from '../../text/span';
import { wordsIn } from '../../text/words';
import type { Diagnostic, DiagnosticsByFile } from '../diagnostics/diagnostics';
import type { Mark } from './marks';
import type { CompilerMessage } from './placement';

/** Our own diagnostics at one moment, with the texts that they point into. Later edits do not change it. */
export class ShownFaults {
  /** By path: the diagnostics that stand in that file or have a note there. */
  private readonly byPath = new Map<string, { readonly text: string; readonly faults: Fault[] }>();

  constructor(files: FileStore, ours: DiagnosticsByFile) {
    for (const diagnostic of [...ours.values()].flat()) {
      const { code, severity, location, related } = diagnostic;
      if (severity === 'hint' && code !== 'import-unresolved') continue;
      // The compiler may report a clash of modules at any of the places that take part.
      const others = /^(?:module-|import-(?:order|name)-)/.test(code) ? related.map((note) => note.location) : [];
      for (const { path, start, end } of [location, ...others]) {
        const entry = this.byPath.get(path) ?? { text: files.source(path)?.text ?? '', faults: [] };
        this.byPath.set(path, entry);
        entry.faults.push({ code, severity, start, end });
      }
    }
  }

  /** Whether the message is about a fault that one of them shows. */
  include(message: CompilerMessage): boolean {
    const { origin, mark, text } = message;
    if (origin) return this.includeAt(message, origin) || (mark !== origin && this.includeAt(message, mark));
    // For a clash of two sources, the compiler names the files and gives no place.
    const isClash = ({ code, severity }: Fault): boolean => severity === 'error' && code.startsWith('module-');
    return [...this.byPath].some(([path, { faults }]) => text.includes(path) && faults.some(isClash));
  }

  private includeAt({ kind, text: said }: CompilerMessage, mark: Mark): boolean {
    const { text, faults } = this.byPath.get(mark.text.path) ?? {};
    const place = text === undefined ? undefined : mark.text.moved(mark, text);
    if (text === undefined || !faults || !place) return false;
    return faults.some((fault) => {
      switch (fault.code) {
        // After one such fault, the compiler's parser finds others that are none.
        case 'syntax-error':
          return kind === 'error' && text === mark.text.text;
        // The compiler points at the start of the expression or at the declaration, not at the name.
        case 'name-undefined':
        case 'member-undefined': {
          const name = wordsIn(text.slice(fault.start, fault.end)).at(-1) ?? '';
          return kind === 'error' && wordsIn(said).includes(name) && areInOneStatement(text, fault, place);
        }
        case 'import-deprecated':
          return kind === 'deprecation' && areInOneStatement(text, fault, place);
        case 'import-unused':
          return false;
        default:
          return /^(?:module|import)-/.test(fault.code) && fault.end > 0 && areInOneStatement(text, fault, place);
      }
    });
  }
}

type Fault = Pick<Diagnostic, 'code' | 'severity'> & Span;

function areInOneStatement(text: string, one: Span, other: Span): boolean {
  return !/[;{}]/.test(text.slice(Math.min(one.end, other.end), Math.max(one.start, other.start)));
}
