import type { Expression, Name, Template, TemplateMixin, TemplateParameter } from '../tree/nodes';
import { parseDeclaration, parseScope, type Head } from './declarations';
import { parseExpression, parseTernary } from './expressions';
import { parseEnclosed, parseList } from './lists';
import { pastType } from './lookahead';
import type { Parser } from './parser';
import { parseDeclaredType, parseType, parseTypeOrExpression } from './types';

export function parseTemplate(parser: Parser, { start, attributes, modifiers }: Head): Template {
  const isMixin = parser.accept('mixin');
  parser.next();
  const name = parser.name();
  const templateParameters = parseList(parser, '(', parseTemplateParameter);
  const constraint = parseConstraint(parser);
  const headerEnd = parser.previousEnd;
  const members = parseScope(parser, parseDeclaration);
  return {
    kind: 'template',
    start,
    end: parser.previousEnd,
    attributes,
    modifiers,
    isMixin,
    name,
    templateParameters,
    constraint,
    headerEnd,
    members,
  };
}

export function parseTemplateMixin(parser: Parser, { start, attributes, modifiers }: Head): TemplateMixin {
  parser.next();
  const leadingName = parser.peek() === '=' ? parser.optionalName() : undefined;
  if (leadingName) parser.next();
  const template = parseType(parser);
  const name = leadingName ?? parser.optionalName();
  parser.expectSemicolon();
  return { kind: 'templateMixin', start, end: parser.previousEnd, attributes, modifiers, template, name };
}

export function parseOptionalTemplateParameters(parser: Parser): readonly TemplateParameter[] | undefined {
  return parser.at('(') ? parseList(parser, '(', parseTemplateParameter) : undefined;
}

export function parseConstraint(parser: Parser): Expression | undefined {
  return parser.accept('if') ? parseEnclosed(parser, parseExpression) : undefined;
}

export function parseTemplateParameter(parser: Parser): TemplateParameter {
  const first = parser.start;
  const keyword = parser.accept('alias') ? 'alias' : parser.accept('this') ? 'this' : undefined;
  const isUntyped = parser.at('identifier') && (endsParameterPart(parser, parser.index + 1) || parser.peek() === '...');
  const written = isUntyped ? undefined : parseType(parser);
  const name = parser.name();
  const type = written && parseDeclaredType(parser, written);
  const form = parser.accept('...') ? 'sequence' : (keyword ?? (type ? 'value' : 'type'));
  const specialization = parser.accept(':') ? parseSpecialization(parser) : undefined;
  const defaultValue = parser.accept('=') ? parseTypeOrExpression(parser) : undefined;
  const start = Math.min(first, (type ?? name).start);
  return { kind: 'templateParameter', start, end: parser.previousEnd, form, type, name, specialization, defaultValue };
}

export function typeParameter(name: Name): TemplateParameter {
  const { start, end } = name;
  return {
    kind: 'templateParameter',
    start,
    end,
    form: 'type',
    type: undefined,
    name,
    specialization: undefined,
    defaultValue: undefined,
  };
}

function parseSpecialization(parser: Parser): Expression {
  return endsParameterPart(parser, pastType(parser, parser.index)) ? parseType(parser) : parseTernary(parser);
}

function endsParameterPart(parser: Parser, index: number): boolean {
  const kind = parser.kindAt(index);
  return kind === ',' || kind === ')' || kind === ':' || kind === '=';
}
