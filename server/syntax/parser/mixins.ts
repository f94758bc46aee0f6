import type { Modifiers, Module, Statement } from '../tree/nodes';
import { parseDeclaration, parseItems } from './declarations';
import { parseExpression } from './expressions';
import { pastType } from './lookahead';
import { NO_MODIFIERS } from './modifiers';
import { Parser, type SyntaxFault } from './parser';
import { parseStatement } from './statements';
import { parseType } from './types';

/** What the text of a string mixin must be, by where the `mixin` stands. A type counts as an expression. */
export type MixinForm = 'declarations' | 'statements' | 'expression';

/** An expression is the one member, as an expression statement. */
export interface MixinTree extends Module {
  readonly form: MixinForm;
  /** It has no syntax error outside the bodies of the functions that it declares. */
  readonly isSound: boolean;
}

/** The tree of the text of a string mixin. What it declares inherits the modifiers of the `mixin`. */
export function parseMixin(text: string, form: MixinForm, modifiers: Modifiers = NO_MODIFIERS): MixinTree {
  const span = { start: 0, end: text.length };
  const parse = (errors?: SyntaxFault[]): readonly Statement[] => {
    const parser = new Parser(text, span, errors, form === 'declarations');
    parser.inherited = modifiers;
    const members = parseMembers(parser, form);
    if (!parser.at('end')) parser.unexpected('the end of the mixin');
    return members;
  };
  const errors: SyntaxFault[] = [];
  const strict = parse(errors);
  const isSound = errors.length === 0;
  return { kind: 'module', ...span, declaration: undefined, members: isSound ? strict : parse(), form, isSound };
}

function parseMembers(parser: Parser, form: MixinForm): readonly Statement[] {
  if (form !== 'expression') return parseItems(parser, form === 'statements' ? parseStatement : parseDeclaration);
  const end = pastType(parser, parser.index);
  const isType = end > 0 && parser.kindAt(end) === 'end';
  const expression = isType ? parseType(parser) : parseExpression(parser);
  return [{ kind: 'expressionStatement', start: expression.start, end: expression.end, expression }];
}
