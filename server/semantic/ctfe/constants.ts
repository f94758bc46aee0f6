// The way into the interpreter: the value of an expression, asked for only where the language needs it at compile time.
import type { Truth } from '../../conditions/truth';
import type { EnumMember, Expression, Variable } from '../../syntax/tree/nodes';
import { evaluate, remembered, typeOfMeaning, valueOf, writtenType } from '../expressions/evaluate';
import { declaredType, meaningOfDeclaration } from '../expressions/meanings';
import { truthOfMeaning } from '../expressions/truth';
import { UNKNOWN, type DSymbol, type DType, type Meaning, type Scope, type Value } from '../model';
import { isField } from '../overloads/named-arguments';
import { ownerOfScope } from '../scopes/scopes';
import { INT, isBasic } from '../types/types';
import { convert, deepCopy, initialValue } from './conversions';
import type { Datum, Integer } from './data';
import { datumOf, force } from './expressions';
import { attempt, giveUp, withDollar, type Frame } from './frame';
import { integerOf, plainTypeOf } from './integers';
import { isStringType, stringFrom, textOf } from './strings';

/** What `evaluate` gives, and if that is a value, with its constant where running the expression tells it. */
export function constantOf(node: Expression, scope: Scope): Meaning {
  const meaning = evaluate(node, scope);
  if (meaning.kind === 'value' && (meaning.constant !== undefined || meaning.symbol)) return withConstant(meaning);
  const isCall = meaning.kind === 'overloads' && meaning.receiver !== undefined;
  if ((meaning.kind !== 'value' && meaning.kind !== 'unknown' && !isCall) || NEVER_RUN.has(node.kind)) return meaning;
  const computed = remembered(valueKeyOf(node), scope, () => resultOf(scope, (frame) => datumOf(node, scope, frame)));
  if (computed.kind !== 'value') return meaning;
  return meaning.kind === 'value'
    ? { ...computed, type: computed.type.kind === 'unknown' ? meaning.type : computed.type, form: meaning.form }
    : computed;
}

/** The same for a meaning that is a named constant, or a function that stands without parentheses. */
export function withConstant(meaning: Meaning): Meaning {
  if (meaning.kind === 'overloads') {
    const { node, scope } = meaning.symbols[0];
    const isCallable = node.kind === 'function' && !meaning.receiver && !meaning.self;
    const result = isCallable ? resultOf(scope, (frame) => force({ kind: 'symbolic', meaning }, frame)) : UNKNOWN;
    return result.kind === 'value' ? result : valueOf(meaning);
  }
  if (meaning.kind !== 'value' || meaning.constant !== undefined || !meaning.symbol) return meaning;
  const value = valueOfSymbol(meaning.symbol);
  return value.kind === 'value' ? { ...meaning, constant: value.constant, origins: value.origins } : meaning;
}

/** The value as a template parameter of that type holds it. */
export function convertedTo(type: DType, value: Value, scope: Scope): Meaning {
  const { constant, origins } = value;
  const isPlain = constant === undefined || (typeof constant === 'string' && isStringType(type));
  if (isPlain) return { kind: 'value', type, constant, origins, form: 'rvalue' };
  const integer = integerOfConstant({ ...value, type });
  const converted = integer
    ? meaningOfDatum(integer)
    : resultOf(scope, (frame) => convert(datumOfConstant(value, frame), type, frame));
  return converted.kind === 'value' ? converted : { kind: 'value', type, form: 'rvalue' };
}

/** How the condition of a `static if` or a constraint turns out. */
export function decide(condition: Expression, scope: Scope): Truth {
  return truthOfMeaning(withConstant(constantOf(condition, scope)));
}

/** An index or a length. `dollar` is what `$` stands for in it. */
export function numberOf(node: Expression, scope: Scope, dollar?: number): number | undefined {
  if (node.kind === 'keyword' && node.keyword === '$') return dollar;
  const hasDollar = dollar !== undefined && scope.source.text.slice(node.start, node.end).includes('$');
  const meaning = hasDollar
    ? resultOf(scope, (frame) => datumOf(node, scope, withDollar(frame, dollar)))
    : withConstant(constantOf(node, scope));
  const constant = meaning.kind === 'value' ? meaning.constant : undefined;
  return typeof constant === 'number' || typeof constant === 'boolean' ? Number(constant) : undefined;
}

/** The value of an enum, or of a `const` or `immutable` variable that is no field. Unknown for any other symbol. */
export function valueOfSymbol(symbol: DSymbol): Meaning {
  const { node, name, scope } = symbol;
  if (node.kind === 'enumMember')
    return remembered(name, scope, () => resultOf(scope, (frame) => valueOfMember(node, symbol, frame)));
  const initializer = node.kind === 'variable' && isConstant(node, scope) ? node.initializer : undefined;
  if (!initializer || node.kind !== 'variable') return UNKNOWN;
  return remembered(name, scope, () =>
    resultOf(scope, (frame) => {
      const datum = initialValue(initializer, node.type && writtenType(node.type, scope), scope, frame);
      return convert(datum, declaredType(datum.type, node.modifiers), frame);
    }),
  );
}

export function datumOfSymbol(symbol: DSymbol, frame: Frame): Datum {
  const [{ node, scope }, value] = [symbol, valueOfSymbol(symbol)];
  const isGuessed = value.kind === 'unknown' && frame.run.isGuessing && 'initializer' in node;
  const initializer = isGuessed && (node.kind === 'enumMember' || isConstant(node, scope)) && node.initializer;
  return initializer ? datumOf(initializer, scope, frame) : datumOfConstant(value, frame);
}

export function datumOfConstant(meaning: Meaning, frame: Frame): Datum {
  if (meaning.kind !== 'value') giveUp();
  const { type, constant, origins = [] } = meaning;
  if (typeof constant === 'object') return convert(deepCopy(constant, frame), type, frame);
  if (typeof constant !== 'string') return integerOfConstant(meaning) ?? giveUp();
  if (!isStringType(type)) giveUp();
  let datum = frame.run.strings.get(meaning);
  if (!datum) {
    frame.run.spend(constant.length / 4);
    frame.run.strings.set(meaning, (datum = stringFrom({ text: constant, origins }, type)));
  }
  return deepCopy(datum, frame);
}

export function integerOfConstant(meaning: Meaning): Integer | undefined {
  if (meaning.kind !== 'value') return undefined;
  const { type, constant } = meaning;
  const isInteger = typeof constant === 'number' || typeof constant === 'bigint' || typeof constant === 'boolean';
  return isInteger ? integerOf(type, BigInt(constant)) : undefined;
}

/** Unknown for what cannot outlive its evaluation. */
export function meaningOfDatum(datum: Datum | undefined): Value | typeof UNKNOWN {
  if (!datum || datum.kind === 'pointer' || datum.kind === 'closure' || datum.kind === 'sequence') return UNKNOWN;
  const { type } = datum;
  if (datum.kind === 'integer') {
    const number = Number(datum.value);
    const constant = isBasic(plainTypeOf(type), 'bool')
      ? number !== 0
      : Number.isSafeInteger(number)
        ? number
        : datum.value;
    return { kind: 'value', type, constant, form: 'rvalue' };
  }
  if (datum.kind === 'opaque') return UNKNOWN;
  if (datum.kind === 'array' && datum.isRange) return { kind: 'value', type: UNKNOWN, constant: datum, form: 'rvalue' };
  const text = textOf(datum);
  return { kind: 'value', type, constant: text ? text.text : datum, origins: text?.origins, form: 'rvalue' };
}

function resultOf(scope: Scope, work: (frame: Frame) => Datum): Meaning {
  return (
    attempt(scope, (frame) => {
      const datum = work(frame);
      frame.run.spend(datum.kind === 'array' ? datum.length : 0);
      return meaningOfDatum(deepCopy(datum, frame));
    }) ?? UNKNOWN
  );
}

function isConstant(node: Variable, scope: Scope): boolean {
  const { storage } = node.modifiers;
  if (storage.includes('enum')) return true;
  return (storage.includes('immutable') || storage.includes('const')) && !(isField(node) && aggregateOf(scope));
}

/** The members of the aggregate that the variables of the scope belong to, or are mixed into. */
export function aggregateOf(innermost: Scope): Scope | undefined {
  let scope = ownerOfScope(innermost);
  while (scope.node.kind === 'template' && scope.parent?.site !== undefined && scope.parent.parent)
    scope = ownerOfScope(scope.parent.parent);
  return scope.node.kind === 'aggregate' ? scope : undefined;
}

function valueOfMember(node: EnumMember, symbol: DSymbol, frame: Frame): Datum {
  const { owner, scope } = symbol;
  if (owner?.kind !== 'enum') giveUp();
  const index = owner.members.indexOf(node);
  const counted = owner.members.findLastIndex((member, at) => at <= index && member.initializer !== undefined);
  const initializer = counted < 0 ? undefined : owner.members[counted].initializer;
  let datum: Datum = initializer ? datumOf(initializer, scope, frame) : { kind: 'integer', type: INT, value: 0n };
  if (counted !== index && datum.kind === 'integer')
    datum = { ...datum, value: datum.value + BigInt(index - Math.max(counted, 0)) };
  else if (counted !== index) giveUp();
  const isTyped = owner.name !== undefined || owner.base !== undefined || node.type !== undefined;
  return convert(datum, isTyped ? typeOfMeaning(meaningOfDeclaration(symbol)) : datum.type, frame);
}

/** The node under which a scope holds the value of an expression, beside its meaning. */
function valueKeyOf(node: Expression & { [KEY]?: Expression }): Expression {
  return (node[KEY] ??= { kind: 'parenthesized', start: node.start, end: node.end, inner: node });
}

const NEVER_RUN = new Set<Expression['kind']>(['is', 'lambda', 'qualifiedType', 'pointerType', 'missing']);
const KEY = Symbol('key of the value');
