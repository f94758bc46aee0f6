import type { Aggregate, Enum, EnumMember, Modifiers, Type } from '../tree/nodes';
import { parseLeadingAttributes } from './attributes';
import { parseDeclaration, parseScope, type Head } from './declarations';
import { parseAssignment } from './expressions';
import { NONE, parseSeparated, trimmed } from './lists';
import { NO_MODIFIERS, withAttributes } from './modifiers';
import type { Parser } from './parser';
import { parseConstraint, parseOptionalTemplateParameters } from './templates';
import { parseType } from './types';

export function parseAggregate(
  parser: Parser,
  { start, attributes, modifiers }: Head,
  keyword: Aggregate['keyword'],
): Aggregate {
  parser.next();
  const name = parser.at('{') ? undefined : parser.name();
  const templateParameters = parseOptionalTemplateParameters(parser);
  const earlyConstraint = parseConstraint(parser);
  const bases = parser.accept(':') ? parseSeparated(parser, parseType) : NONE;
  const constraint = earlyConstraint ?? parseConstraint(parser);
  const headerEnd = parser.previousEnd;
  const members = parser.accept(';') ? NONE : parseScope(parser, parseDeclaration);
  return {
    kind: 'aggregate',
    start,
    end: parser.previousEnd,
    attributes,
    modifiers,
    keyword,
    name,
    templateParameters,
    constraint,
    bases,
    headerEnd,
    members,
  };
}

/** The bases and members behind `new class (arguments)`. */
export function parseAnonymousClass(parser: Parser): Aggregate {
  const start = parser.previousEnd;
  const bases: readonly Type[] = parser.at('{') ? NONE : parseSeparated(parser, parseType);
  const headerEnd = parser.previousEnd;
  const members = parseScope(parser, parseDeclaration);
  return {
    kind: 'aggregate',
    start,
    end: parser.previousEnd,
    attributes: NONE,
    modifiers: NO_MODIFIERS,
    keyword: 'class',
    name: undefined,
    templateParameters: undefined,
    constraint: undefined,
    bases,
    headerEnd,
    members,
  };
}

export function parseEnum(parser: Parser, { start, attributes, modifiers }: Head): Enum {
  parser.next();
  const name = parser.optionalName();
  const base = parser.accept(':') ? parseType(parser) : undefined;
  const headerEnd = parser.previousEnd;
  const members = parser.accept(';') ? NONE : parseEnumMembers(parser, name ? undefined : modifiers);
  return { kind: 'enum', start, end: parser.previousEnd, attributes, modifiers, name, base, headerEnd, members };
}

/** Older compilers allow spare commas. A member that lacks its comma does not cost those on the later lines. */
function parseEnumMembers(parser: Parser, inherited: Modifiers | undefined): readonly EnumMember[] {
  const open = parser.index;
  if (!parser.expect('{')) return NONE;
  const members: EnumMember[] = [];
  while (!parser.atBlockEnd()) {
    if (parser.accept(',')) continue;
    const { index } = parser;
    members.push(parseEnumMember(parser, inherited));
    if (!parser.atBlockEnd() && !parser.at(',')) parser.expected('`,`');
    while (!parser.atBlockEnd() && !parser.at(',') && (parser.index === index || !parser.startsLine(parser.index))) {
      parser.skipToken();
    }
  }
  parser.close(open, '}');
  return trimmed(members);
}

/** Only the members of an anonymous enum inherit modifiers, and only they may have a type. */
function parseEnumMember(parser: Parser, inherited: Modifiers | undefined): EnumMember {
  const first = parser.start;
  const attributes = parseLeadingAttributes(parser);
  const follower = parser.peek();
  const type = !inherited || follower === '=' || follower === ',' || follower === '}' ? undefined : parseType(parser);
  const name = parser.name();
  const initializer = parser.accept('=') ? parseAssignment(parser) : undefined;
  const modifiers = withAttributes(inherited ?? NO_MODIFIERS, attributes);
  const start = Math.min(first, (type ?? name).start);
  return { kind: 'enumMember', start, end: parser.previousEnd, attributes, modifiers, type, name, initializer };
}
