// Unpacking, from front end 2.114: `auto (a, int b) = tuple;`, `foreach ((key, value); pairs)` and `((a, b)) => a`.
import type { AttributeBlock, Modifiers, Statement, Variable } from '../tree/nodes';
import { isLeadingAttribute, parseLeadingAttributes } from './attributes';
import type { Head } from './declarations';
import { parseAssignment } from './expressions';
import { parseList } from './lists';
import { isPatternAt, pastType } from './lookahead';
import { withAttributes } from './modifiers';
import type { Parser } from './parser';
import { parseType } from './types';
import { plainVariable } from './variables';

/** Whether a pattern and `=` stand at `index`. */
export function isUnpackingAt(parser: Parser, index: number): boolean {
  return parser.kindAt(parser.pastBrackets(index)) === '=' && isPatternAt(parser, index);
}

/** Whether a statement that starts with `(` declares something. `(a, b) = c;` is an expression. */
export function isUnpackingStatement(parser: Parser): boolean {
  if (!isUnpackingAt(parser, parser.index)) return false;
  let first = parser.index;
  while (parser.kindAt(first) === '(') first++;
  return isLeadingAttribute(parser, first) || parser.kindAt(pastType(parser, first)) === 'identifier';
}

/** From the pattern to the end of its value. */
export function parseUnpacking(parser: Parser, { start, attributes, modifiers }: Head): AttributeBlock {
  const variables = parsePattern(parser, modifiers);
  parser.expect('=');
  const expression = parseAssignment(parser);
  const members: Statement[] = variables.map((variable) => ({ ...variable, unpackingEnd: expression.end }));
  members.push({ kind: 'expressionStatement', start: expression.start, end: expression.end, expression });
  return { kind: 'attributeBlock', start, end: parser.previousEnd, attributes, modifiers, isLabel: false, members };
}

/** The variables of a pattern and of the patterns inside it. They have no initializer. */
export function parsePattern(parser: Parser, inherited: Modifiers): Variable[] {
  parser.enter();
  const components = parseList(parser, '(', (): Variable | Variable[] => {
    const { start } = parser;
    const attributes = parseLeadingAttributes(parser);
    const modifiers = withAttributes(inherited, attributes);
    if (parser.at('(')) return parsePattern(parser, modifiers);
    const type = parser.peek() === ',' || parser.peek() === ')' ? undefined : parseType(parser);
    const name = parser.name();
    const head = { start: Math.min(start, (type ?? name).start), attributes, modifiers };
    return plainVariable(parser, head, type, name, undefined);
  });
  parser.leave();
  return components.flatMap((component, index) =>
    [component].flat().map((variable) => ({ ...variable, unpackedAt: [index, ...(variable.unpackedAt ?? [])] })),
  );
}
