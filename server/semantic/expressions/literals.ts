import { truthFrom } from '../../conditions/truth';
import type { ArrayLiteral, Expression, KeywordExpression, Literal } from '../../syntax/tree/nodes';
import { codeOfCharacter, textOfLiteral } from '../ctfe/literal-text';
import { basesOf } from '../lookup/members';
import { UNKNOWN, type DType, type Meaning, type Scope } from '../model';
import { enclosing } from '../scopes/scopes';
import { commonTypeOf } from '../types/common-type';
import { qualified } from '../types/qualifiers';
import { basic, derived, INT, keyOfType, meaningOfType, STRING, stringOf, typeNamedBy } from '../types/types';
import { valueOfType, VOID } from '../types/types';
import { evaluate, valueOf } from './evaluate';
import { declaredType } from './meanings';
import { meaningOfTruth } from './truth';

export function meaningOfLiteral(node: Literal, { source }: Scope): Meaning {
  const { form, text } = node;
  if (form === 'number') return meaningOfNumber(text.replaceAll('_', ''));
  if (form === 'character') {
    const code = text.codePointAt(1) ?? 0;
    const isWide = /^'\\[U&]/.test(text) || code >= 0xfffe;
    const name = isWide ? 'dchar' : text.startsWith("'\\u") || code > 127 ? 'wchar' : 'char';
    return { kind: 'value', type: basic(name), constant: codeOfCharacter(node, source), form: 'literal' };
  }
  const type = text.endsWith('w') ? stringOf('wchar') : text.endsWith('d') ? stringOf('dchar') : STRING;
  const { text: constant, origins } = textOfLiteral(node, source) ?? {};
  return { kind: 'value', type, constant, origins, form: /[cwd]$/.test(text) ? 'rvalue' : 'literal' };
}

export function meaningOfArray({ elements }: ArrayLiteral, scope: Scope): Meaning {
  const first = elements.at(0);
  if (!first) return valueOfType(derived('slice', VOID), 'literal');
  const common = (nodes: readonly Expression[]): DType => {
    // Tables of thousands of plain literals are common, and few of those differ in type.
    const values = new Map<string, Meaning>();
    for (const node of nodes) {
      const meaning = node.kind === 'literal' ? meaningOfLiteral(node, scope) : valueOf(evaluate(node, scope));
      for (const item of meaning.kind === 'sequence' ? meaning.items : [meaning]) {
        if (item.kind !== 'value') return UNKNOWN;
        values.set(`${keyOfType(item.type)} ${item.form}`, item);
      }
    }
    return commonTypeOf([...values.values()]);
  };
  if (first.kind !== 'keyValue') return valueOfType(derived('slice', common(elements)), 'literal');
  const [key, element] = (['key', 'value'] as const).map((part) =>
    common(elements.map((each) => (each.kind === 'keyValue' ? each[part] : each))),
  );
  return valueOfType(typeNamedBy(meaningOfType({ kind: 'associativeArray', key, element })), 'literal');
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

function meaningOfNumber(text: string): Meaning {
  const hasRadix = /^0[xb]/i.test(text);
  if (hasRadix ? /p/i.test(text) : /[.efFi]/i.test(text)) {
    const name = /L$/.test(text) ? 'real' : /f$/i.test(text) ? 'float' : 'double';
    return text.endsWith('i') ? UNKNOWN : valueOfType(basic(name), 'literal');
  }
  const digits = text.replace(/[uUL]+$/, '');
  const constant = /^(?:0x[\da-f]{1,32}|0b[01]{1,128}|\d{1,32})$/i.test(digits) ? BigInt(digits) : NaN;
  const isLong = text.includes('L') || constant > (hasRadix || /u/i.test(text) ? 2 ** 32 - 1 : 2 ** 31 - 1);
  const isUnsigned = /u/i.test(text) || constant >= (isLong ? 2 ** 63 : 2 ** 31);
  const type = basic(isLong ? (isUnsigned ? 'ulong' : 'long') : isUnsigned ? 'uint' : 'int');
  return {
    kind: 'value',
    type,
    constant: Number.isNaN(constant) ? undefined : constant <= Number.MAX_SAFE_INTEGER ? Number(constant) : constant,
    form: 'literal',
  };
}
