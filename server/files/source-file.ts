import { LineMap } from '../text/lines';
import { WordFilter } from '../text/word-filter';

/** Larger text files are refused. */
export const MAX_SOURCE_BYTES = 16 * 1024 * 1024;

/** One version of a file's text. Every change makes a new object, so derived data can be keyed on it. */
export class SourceFile {
  readonly kind = 'source';
  /** The text was dropped and read again, so it may be newer than what was worked out from this version. */
  wasReadAgain = false;
  /** That of the text as it was first read. */
  readonly length: number;
  private held: string | undefined;
  private lineMap: LineMap | undefined;
  private words: WordFilter | undefined;

  /** With `reload`, the text may be dropped from memory and is read again on demand. Its length will then do for it. */
  constructor(
    readonly path: string,
    text: string | number,
    private readonly reload?: () => string,
  ) {
    this.length = typeof text === 'string' ? text.length : text;
    if (typeof text === 'string') this.held = reload ? this.hold(text) : text;
  }

  get text(): string {
    if (this.held !== undefined) return this.held;
    this.wasReadAgain = true;
    return this.hold(this.reload?.() ?? '');
  }

  /** The text, unless it would have to be read again. */
  get heldText(): string | undefined {
    return this.held;
  }

  get lines(): LineMap {
    return (this.lineMap ??= new LineMap(this.text));
  }

  /** False if the text lacks that whole word. A dropped text is read again for the first such question only. */
  mayHoldWord(word: string): boolean {
    if (this.held === undefined) this.words ??= new WordFilter(this.text);
    return this.words?.mayHold(word) !== false && this.text.includes(word);
  }

  /** Drops a text that can be read again, so that a sweep over a library does not push out those in use. */
  release(): void {
    if (!this.reload) return;
    heldCharacters -= this.held?.length ?? 0;
    this.held = this.lineMap = undefined;
  }

  /** Texts that can be read again are dropped, oldest first, once they pass the budget together. */
  private hold(text: string): string {
    heldCharacters += text.length;
    while (heldCharacters > heldCharacterBudget && oldest < holders.length) {
      const holder = holders[oldest++];
      heldCharacters -= holder.held?.length ?? 0;
      holder.held = holder.lineMap = undefined;
    }
    if (oldest > holders.length / 2) {
      holders.splice(0, oldest);
      oldest = 0;
    }
    holders.push(this);
    return (this.held = text);
  }
}

export interface Unreadable {
  readonly kind: 'unreadable';
  readonly path: string;
  /** Completes "cannot be read: …". */
  readonly reason: string;
  /** It is past `MAX_SOURCE_BYTES`, and may well be sound. */
  readonly isTooLarge?: boolean;
}

/** Whether the start of the text is mostly control characters and undecodable bytes. Comments may hold anything. */
export function looksBinary(text: string): boolean {
  if (/^\s*[/#]/.test(text.slice(0, 80))) return false;
  let odd = 0;
  let length = 0;
  for (; length < Math.min(text.length, 256); length++) {
    const code = text.charCodeAt(length);
    if (code === 0 || code === 26) break;
    if (code < 9 || (code > 13 && code < 32) || code === 127 || code === 0xfffd) odd++;
  }
  return odd * 6 > length;
}

/** A short run gains more from reading each file once than from a small size. */
export function holdTextsUpTo(characters: number): void {
  heldCharacterBudget = characters;
}

let heldCharacterBudget = 6_000_000;
const holders: SourceFile[] = [];
let oldest = 0;
let heldCharacters = 0;
