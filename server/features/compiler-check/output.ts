// Reads what DMD, LDC and GDC print.

export interface PrintedLine {
  /** Undefined for a line about no file. */
  readonly place: PrintedPlace | undefined;
  readonly text: string;
}

export interface PrintedPlace {
  readonly file: string;
  /** From 1. */
  readonly line: number;
  /** In bytes of UTF-8, from 1. */
  readonly column: number | undefined;
  /** For the code of a string mixin, the line of the `mixin`. The lines of that code are numbered on from there. */
  readonly mixinLine?: number;
}

export interface PrintedMessage extends PrintedLine {
  readonly kind: 'error' | 'warning' | 'deprecation';
  /** Candidates, explanations and the trace of instantiations, innermost first. */
  readonly notes: readonly PrintedLine[];
}

/** Lines that belong to no message, such as those of `pragma(msg)`, are left out. */
export function parseOutput(output: string): PrintedMessage[] {
  const messages: Draft[] = [];
  let open: DraftLine | undefined;
  const lines = output.split(/\r?\n/).map((line) => line.slice(0, MAX_LINE_LENGTH));
  for (const [index, line] of lines.entries()) {
    // From 2.111, a message is followed by its line of source and a caret.
    if (CARET.test(line) || CARET.test(lines[index + 1] ?? '')) continue;
    const head = SUMMARY.test(line) ? undefined : headOf(line);
    const last = messages.at(-1);
    if (!head) {
      if (open && (/^[\s`]/.test(line) || hasOpenQuote(open.text))) open.text = continued(open.text, line);
      else open = undefined;
    } else if (head.kind === 'note' || (last?.kind === 'error' && TRACE_STEP.test(head.text))) {
      last?.notes.push((open = { place: head.place, text: head.text }));
    } else {
      const message: Draft = { ...head, kind: head.kind, notes: [] };
      messages.push(message);
      open = message;
    }
  }
  return messages;
}

interface DraftLine {
  readonly place: PrintedPlace | undefined;
  text: string;
}

interface Draft extends DraftLine {
  readonly kind: PrintedMessage['kind'];
  readonly notes: DraftLine[];
}

const MAX_LINE_LENGTH = 4000;
const CARET = /^\s*~*\^~*$/;
/** The compilers print some steps of a trace as errors of their own. */
const TRACE_STEP = /^(?:(?:template instance|mixin) .* error instantiating$|CTFE failed because of previous errors)/;
/** What `-w` and `-de` add at the end. */
const SUMMARY = /^Error: (?:warnings|deprecations) are treated as errors/;
const DMD_HEAD = /^(?:(.+?)\((\d+)(?:,(\d+))?\): )?(Error: |Warning: |Deprecation: | {7})(.*)$/s;
const GDC_HEAD = /^(\S.*?)(?::(\d+)(?::(\d+))?)?: (?:fatal )?(error|warning|note|sorry, unimplemented): (.*)$/s;

function headOf(line: string): (DraftLine & { kind: PrintedMessage['kind'] | 'note' }) | undefined {
  const [dmd, gdc] = [DMD_HEAD.exec(line), GDC_HEAD.exec(line)];
  // The text of a message may quote the other form.
  const match = dmd && (!gdc || dmd[5].length >= gdc[5].length) ? dmd : gdc;
  if (!match) return undefined;
  const [, file, row, column, label, rest] = match;
  const word = label.trim().replace(':', '').toLowerCase();
  if (word === '' && row === undefined) return undefined;
  const option = match === gdc ? / \[-W(?:error=?)?([\w-]*)\]$/.exec(rest) : null;
  const text = rest.slice(0, option?.index).trim().replace(/[‘’]/g, '`');
  const place = row === undefined ? undefined : placeOf(file, row, column);
  if (word === '' || word === 'note') return { kind: 'note', place, text };
  if (word === 'deprecation' || option?.[1] === 'deprecated') return { kind: 'deprecation', place, text };
  return { kind: word === 'warning' || option ? 'warning' : 'error', place, text };
}

/** The code of a string mixin on line 7 of `a.d` is in the file `a.d-mixin-7`. */
function placeOf(file: string, line: string, column: string | undefined): PrintedPlace {
  const place = { file, line: Number(line), column: column === undefined ? undefined : Number(column) };
  const mixin = /-mixin-(\d+)(?:-mixin-(\d+)(?:-mixin-\d+)*)?$/.exec(file);
  if (!mixin) return place;
  // The nearest place for a mixin in a mixin is the line of the inner one.
  const inner = mixin[2] === undefined ? {} : { line: Number(mixin[2]), column: undefined };
  return { ...place, ...inner, file: file.slice(0, mixin.index), mixinLine: Number(mixin[1]) };
}

/** The message of a `static assert` may have several lines. Code in backticks may hold any quotes. */
function hasOpenQuote(text: string): boolean {
  return text.length < MAX_LINE_LENGTH && text.replace(/`[^`]*`/g, '').split('"').length % 2 === 0;
}

function continued(text: string, line: string): string {
  return text.length < MAX_LINE_LENGTH ? `${text} ${line.trim().replace(/^` +/, '`')}` : text;
}
