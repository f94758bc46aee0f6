// Which words a text uses, and behind which tokens. Words are known by their hashes, so that no string is made or kept.
import { Lexer } from '../../syntax/lexer';
import { isKeyword } from '../../syntax/tokens';

/**
 * What stands before a word, as three hashes: whether that is a dot, the last token, and the last three. A dot counts
 * as one token with the one before it.
 */
export type Lead = readonly [number, number, number];

/** A cursor over the identifiers and keywords of a text. */
export class WordCursor {
  hash = 0;
  private readonly lexer: Lexer;
  private isBehindDot = false;
  private last = 0;
  private second = 0;
  private third = 0;
  private isOnWord = false;

  constructor(text: string, from = 0) {
    this.lexer = new Lexer(text, from);
  }

  get start(): number {
    return this.lexer.start;
  }

  get lead(): Lead {
    return [Number(this.isBehindDot), this.last, keyOf(keyOf(this.third, this.second), this.last)];
  }

  /** Moves to the next word. False, with the lead of that offset, if there is none before it. */
  nextBefore(offset: number): boolean {
    const { lexer } = this;
    if (this.isOnWord) this.pass(this.hash);
    this.isOnWord = false;
    for (;;) {
      const kind = lexer.next();
      if (kind === 'end' || lexer.start >= offset) {
        lexer.end = lexer.start;
        return false;
      }
      if (kind === 'identifier' || isKeyword(kind)) {
        this.hash = hashOf(lexer.text, lexer.start, lexer.end);
        return (this.isOnWord = true);
      }
      if (kind !== '.') this.pass(hashOf(kind));
      else [this.last, this.isBehindDot] = [keyOf(this.last, 1), true];
    }
  }

  private pass(token: number): void {
    this.third = this.second;
    this.second = this.last;
    this.last = token;
    this.isBehindDot = false;
  }
}

export function hashOf(text: string, start = 0, end = text.length): number {
  let hash = 0x1c9dc5;
  for (let at = start; at < end; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >> 2;
}

/** One number for two hashes. It has 30 bits, which the engine stores without a box. */
export function keyOf(first: number, second: number): number {
  return Math.imul(Math.imul(first + 1, 0x2c1b3c6d) ^ second, 0x297a2d39) >> 2;
}

/** How the text around the cursor uses one word. Distances are in words, and infinite where there is no use. */
export interface WordUse {
  before: number;
  after: number;
  distanceBefore: number;
  distanceAfter: number;
  afterSameToken: number;
  afterSameTokens: number;
}

export interface UsesAround {
  readonly lead: Lead;
  /** By hash. Behind a dot, only the uses behind a dot count, and the other way round. */
  readonly words: ReadonlyMap<number, WordUse>;
}

/** The uses from `from`, where a token starts, up to `to`. The word at the cursor is none. */
export function usesAround(text: string, from: number, wordStart: number, to: number): UsesAround {
  const cursor = new WordCursor(text, from);
  const seen: number[] = [];
  while (cursor.nextBefore(wordStart)) seen.push(cursor.hash, ...cursor.lead);
  const [{ lead }, here] = [cursor, seen.length];
  while (cursor.nextBefore(to)) if (cursor.start > wordStart) seen.push(cursor.hash, ...cursor.lead);

  const words = new Map<number, WordUse>();
  for (let at = 0; at < seen.length; at += STRIDE) {
    if (seen[at + 1] !== lead[0]) continue;
    let use = words.get(seen[at]);
    if (!use) words.set(seen[at], (use = { ...UNUSED }));
    if (at < here) {
      use.before++;
      use.distanceBefore = (here - at) / STRIDE;
    } else if (use.after++ === 0) {
      use.distanceAfter = (at - here) / STRIDE + 1;
    }
    if (seen[at + 2] === lead[1]) use.afterSameToken++;
    if (seen[at + 3] === lead[2]) use.afterSameTokens++;
  }
  return { lead, words };
}

/** A hash and a lead. */
const STRIDE = 4;
const UNUSED: WordUse = {
  before: 0,
  after: 0,
  distanceBefore: Infinity,
  distanceAfter: Infinity,
  afterSameToken: 0,
  afterSameTokens: 0,
};
