import type { Asm, Expression } from '../tree/nodes';
import { parseTrailingAttributes } from './attributes';
import { parseExpression } from './expressions';
import { parseEnclosed, trimmed } from './lists';
import type { Parser } from './parser';
import { parseMember } from './types';

/** Each compiler and target has its own instructions, so only the operands are picked out. */
export function parseAsm(parser: Parser): Asm {
  const { start } = parser;
  parser.next();
  parseTrailingAttributes(parser);
  const open = parser.index;
  const operands: Expression[] = [];
  if (parser.expect('{')) {
    while (parser.index < parser.tokens.partners[open]) {
      const before = parser.peek(-1);
      if (parser.at('(') && before === 'string') {
        operands.push(parseEnclosed(parser, parseExpression));
      } else if (parser.at('identifier') && before !== ';' && before !== '{' && before !== '.') {
        let operand: Expression = parser.identifier();
        while (parser.at('.') && parser.peek() === 'identifier') operand = parseMember(parser, operand);
        operands.push(operand);
      } else {
        if (parser.at('invalid') && parser.word === '}') parser.unexpected('an instruction');
        parser.next();
      }
    }
    parser.close(open, '}');
  }
  return { kind: 'asm', start, end: parser.previousEnd, operands: trimmed(operands) };
}
