import type { Block, Statement } from '../tree/nodes';
import { parseItems, parseScope } from './declarations';
import { Parser } from './parser';
import { parseStatement } from './statements';

/** The block of a function, a lambda, a contract or a unit test. */
export function parseBody(parser: Parser): Block {
  parser.skipToBrace();
  const start = parser.at('{') ? parser.start : parser.previousEnd;
  if (parser.skipsBodies && parser.at('{')) {
    const contentEnd = parser.tokens.starts[parser.tokens.partners[parser.index]];
    parser.skipToken();
    if (parser.errors) parser.skippedBodies.push({ start, end: parser.previousEnd });
    return new DeferredBlock(start, parser.previousEnd, contentEnd, parser.text);
  }
  const statements = parseScope(parser, parseStatement);
  return { kind: 'block', start, end: parser.previousEnd, statements };
}

class DeferredBlock implements Block {
  readonly kind = 'block';
  readonly #contentEnd: number;
  readonly #text: string;
  #statements: readonly Statement[] | undefined;

  constructor(
    readonly start: number,
    readonly end: number,
    contentEnd: number,
    text: string,
  ) {
    this.#contentEnd = contentEnd;
    this.#text = text;
  }

  get statements(): readonly Statement[] {
    return (this.#statements ??= parseItems(
      new Parser(this.#text, { start: this.start + 1, end: this.#contentEnd }),
      parseStatement,
    ));
  }
}
