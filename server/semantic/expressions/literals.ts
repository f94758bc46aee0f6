import { truthFrom } from '../../conditions/truth';
import { stringValue } from '../../syntax/literals';
import type { ArrayLiteral, KeywordExpression, Literal } from '../../syntax/tree/nodes';
import { basesOf } from '../lookup/members';
import { UNKNOWN, type DType, type Meaning, type Scope } from '../model';
import { enclosing } from '../scopes/scopes';
import { commonType } from '../types/conversions';
import { basic, derived, INT, meaningOfType, qualified, SIZE, STRING, stringOf, typeNamedBy } from '../types/types';
import { valueOfType, VOID } from '../types/types';
import { evaluateArguments, typeOf, typeOfMeaning } from './evaluate';
import { declaredType } from './meanings';
import { meaningOfTruth } from './truth';

export function meaningOfLiteral({ form, text }: Literal): Meaning {
  if (form === 'number') return meaningOfNumber(text.replaceAll('_', ''));
  if (form === 'character') {
    const code = text.codePointAt(1) ?? 0;
    const name =
      text.startsWith("'\\U") || code > 0xffff ? 'dchar' : text.startsWith("'\\u") || code > 127 ? 'wchar' : 'char';
    return { kind: 'value', type: basic(name), constant: text[1] === '\\' ? undefined : code, form: 'literal' };
  }
  const type = text.endsWith('w') ? stringOf('wchar') : text.endsWith('d') ? stringOf('dchar') : STRING;
  const constant = text.length > MAX_CONSTANT_LENGTH ? undefined : stringValue(text);
  return { kind: 'value', type, constant, form: /[cwd]$/.test(text) ? 'rvalue' : 'literal' };
}

export function meaningOfArray({ elements }: ArrayLiteral, scope: Scope): Meaning {
  const first = elements.at(0);
  if (!first) return valueOfType(derived('slice', VOID), 'literal');
  if (first.kind === 'keyValue') {
    const type: DType = { kind: 'map', key: typeOf(first.key, scope), element: typeOf(first.value, scope) };
    return valueOfType(typeNamedBy(meaningOfType(type)), 'literal');
  }
  const types = evaluateArguments(elements.slice(0, ELEMENTS_READ), scope).map(typeOfMeaning);
  return valueOfType(derived('slice', types.reduce(commonType, types.at(0) ?? UNKNOWN)), 'literal');
}

export function meaningOfKeyword({ keyword }: KeywordExpression, scope: Scope): Meaning {
  switch (keyword) {
    case 'this':
      return valueOfType(typeOfThis(scope), 'lvalue');
    case 'super': {
      const type = typeOfThis(scope);
      const bases = type.kind === 'aggregate' ? basesOf(type) : [];
      const base = bases.find((each) => each.kind !== 'aggregate' || each.node.keyword === 'class');
      return valueOfType(qualified(base ?? UNKNOWN, type.qualifier));
    }
    case 'null':
      return valueOfType(basic('null'), 'literal');
    case 'true':
    case 'false':
      return meaningOfTruth(truthFrom(keyword === 'true'));
    case '$':
      return valueOfType(SIZE);
    case '__LINE__':
      return valueOfType(INT, 'literal');
    case '__VERSION__':
      return { kind: 'value', type: basic('long'), constant: 2000 + scope.resolver.table.build.frontend };
    default:
      return keyword.startsWith('__') ? valueOfType(STRING, 'literal') : UNKNOWN;
  }
}

/** With the qualifier of the member function around. */
export function typeOfThis(innermost: Scope): DType {
  const scope = enclosing(innermost, ({ node, role }) => node.kind === 'aggregate' && role === 'body');
  if (scope?.node.kind !== 'aggregate') return UNKNOWN;
  const type: DType = { kind: 'aggregate', node: scope.node, scope };
  const method = enclosing(innermost, ({ parent }) => parent === scope)?.node;
  return method?.kind === 'function' ? declaredType(type, method.modifiers) : type;
}

export const MAX_CONSTANT_LENGTH = 200;

function meaningOfNumber(text: string): Meaning {
  const isHexadecimal = /^0x/i.test(text);
  if (isHexadecimal ? /p/i.test(text) : /[.efFi]/i.test(text)) {
    const name = /L$/.test(text) ? 'real' : /f$/i.test(text) ? 'float' : 'double';
    return valueOfType(basic(text.endsWith('i') ? 'idouble' : name), 'literal');
  }
  const constant = Number(text.replace(/[uUL]+$/, ''));
  const isLong = text.includes('L') || constant > (isHexadecimal || /u/i.test(text) ? 2 ** 32 - 1 : 2 ** 31 - 1);
  const isUnsigned = /u/i.test(text) || constant >= (isLong ? 2 ** 63 : 2 ** 31);
  const type = basic(isLong ? (isUnsigned ? 'ulong' : 'long') : isUnsigned ? 'uint' : 'int');
  return { kind: 'value', type, constant: Number.isSafeInteger(constant) ? constant : undefined, form: 'literal' };
}

const ELEMENTS_READ = 8;
