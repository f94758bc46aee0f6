/**
 * Tells that a text lacks a word, in a sixteenth of the text's size. A word is a run of ASCII letters, digits and `_`.
 * It may take a word for present that is not, but never the reverse.
 */
export class WordFilter {
  private readonly bits: Uint8Array;

  constructor(text: string) {
    this.bits = new Uint8Array((text.length >> 4) + 1);
    forEachHash(text, (hash) => (this.bits[(hash >>> 3) % this.bits.length] |= 1 << (hash & 7)));
  }

  /** Whether the text may hold all the words of `words`. */
  mayHold(words: string): boolean {
    let isHeld = true;
    forEachHash(words, (hash) => (isHeld &&= (this.bits[(hash >>> 3) % this.bits.length] & (1 << (hash & 7))) !== 0));
    return isHeld;
  }
}

function forEachHash(text: string, visit: (hash: number) => unknown): void {
  let hash = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code < 128 && IS_IN_WORD[code]) {
      hash = (Math.imul(hash, 131) + code) & 0x3fffffff;
    } else if (hash !== 0) {
      visit(hash);
      hash = 0;
    }
  }
  if (hash !== 0) visit(hash);
}

const IS_IN_WORD = Uint8Array.from({ length: 128 }, (_, code) => Number(/\w/.test(String.fromCharCode(code))));
