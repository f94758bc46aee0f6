// Running expressions. Types, templates and overloads are left to `evaluate`.
import type * as tree from '../../syntax/tree/nodes';
import { evaluate, evaluateArguments, typeOf, writtenType } from '../expressions/evaluate';
import { expand } from '../mixins/expand';
import { isExpansionTree, isStringMixin } from '../mixins/expansion';
import { UNKNOWN, type DType, type Scope } from '../model';
import { builtInFor } from '../phobos/built-ins';
import { instantiate } from '../templates/templates';
import { commonType } from '../types/common-type';
import { sameUnqualified } from '../types/conversions';
import { unqualified } from '../types/qualifiers';
import { basic, derived, isFloating, sizeType, VOID } from '../types/types';
import { call, construct, operandsOf, valuePassed } from './calls';
import { datumOfConstant } from './constants';
import { convert, defaultElements } from './conversions';
import { arrayOf, variable, type Datum, type Operand, type Table } from './data';
import { giveUp, type Frame } from './frame';
import { countOf, indexed } from './indexing';
import { memberOperand, namedOperand, operandOfMeaning } from './names';
import { binary, isTrue, keyFor, unary } from './operators';
import { importedString } from './string-imports';
import { plainTextOf, stringFrom } from './strings';

export function datumOf(node: tree.Expression, scope: Scope, frame: Frame): Datum {
  return force(operandOf(node, scope, frame), frame);
}

/** Reads a variable, or calls a function that stands without parentheses. */
export function force(operand: Operand, frame: Frame): Datum {
  if (operand.kind === 'place') return operand.get();
  if (operand.kind !== 'symbolic') return operand;
  const { meaning } = operand;
  if (meaning.kind === 'overloads') return force(call(operand, [], frame), frame);
  if (meaning.kind === 'sequence')
    return {
      kind: 'sequence',
      type: UNKNOWN,
      items: meaning.items.map((item) => ({ kind: 'symbolic', meaning: item })),
    };
  const resolved = operandOfMeaning(meaning, frame);
  return resolved.kind === 'symbolic' ? giveUp() : force(resolved, frame);
}

export function operandOf(node: tree.Expression, scope: Scope, frame: Frame): Operand {
  return frame.run.nested(() => compute(node, scope, frame));
}

function compute(node: tree.Expression, scope: Scope, frame: Frame): Operand {
  switch (node.kind) {
    case 'identifier':
    case 'member':
      return namedOperand(node, scope, frame, false);
    case 'instance':
      return instance(node, scope, frame);
    case 'index':
      return indexed(node, scope, frame);
    case 'call':
      return called(node, scope, frame);
    case 'namedArgument':
      return operandOf(node.value, scope, frame);
    case 'parenthesized':
      return operandOf(node.inner, scope, frame);
    case 'keyword':
      return keyword(node, scope, frame);
    case 'array':
      return arrayLiteral(node, scope, frame);
    case 'lambda':
      return { kind: 'closure', type: { kind: 'function', node, scope }, frame };
    case 'unary':
      return unary(node, scope, frame);
    case 'binary':
      return binary(node, scope, frame);
    case 'ternary':
      return ternary(node, scope, frame);
    case 'cast':
      return convert(datumOf(node.operand, scope, frame), typeOf(node, scope), frame);
    case 'new':
      return allocated(node, scope, frame);
    case 'intrinsic':
      return intrinsic(node, scope, frame);
    case 'traits':
      if (node.name.text !== 'getMember' || node.arguments.length !== 2) break;
      return memberOperand(
        operandOf(node.arguments[0], scope, frame),
        { ...node.name, text: plainTextOf(datumOf(node.arguments[1], scope, frame)) },
        scope,
        frame,
      );
  }
  const meaning = evaluate(node, scope);
  if (meaning.kind === 'value' && isFloating(meaning.type)) return { kind: 'opaque', type: meaning.type };
  return operandOfMeaning(meaning, frame);
}

function instance(node: tree.TemplateInstance, scope: Scope, frame: Frame): Operand {
  const templates = namedOperand(node.template, scope, frame, true);
  if (templates.kind !== 'symbolic' || templates.meaning.kind !== 'overloads') giveUp();
  const { meaning, object } = templates;
  if (builtInFor(meaning))
    return { ...templates, meaning: { ...meaning, templateArguments: evaluateArguments(node.arguments, scope) } };
  if (!object) return operandOfMeaning(evaluate(node, scope), frame);
  const instantiated = instantiate(meaning, evaluateArguments(node.arguments, scope));
  return instantiated.kind === 'overloads'
    ? { ...templates, meaning: instantiated }
    : operandOfMeaning(instantiated, frame);
}

function called({ callee, arguments: values }: tree.Call, scope: Scope, frame: Frame): Operand {
  if (callee.kind !== 'keyword') return call(operandOf(callee, scope, frame), operandsOf(values, scope, frame), frame);
  // `this(…)` or `super(…)`.
  return construct(typeOf(callee, scope), operandsOf(values, scope, frame), frame, frame.self ?? giveUp());
}

function keyword(node: tree.KeywordExpression, scope: Scope, frame: Frame): Operand {
  switch (node.keyword) {
    case 'this':
      return frame.self ?? giveUp();
    case 'null':
      return { kind: 'null', type: basic('null') };
    case '$':
      return { kind: 'integer', type: sizeType(scope), value: BigInt(frame.dollar ?? giveUp()) };
    default:
      return datumOfConstant(evaluate(node, scope), frame);
  }
}

function ternary(node: tree.Ternary, scope: Scope, frame: Frame): Operand {
  const chosen = isTrue(datumOf(node.condition, scope, frame), frame) ? node.then : node.otherwise;
  const datum = datumOf(chosen, scope, frame);
  // The other branch has a say in the type, which shows in numbers and in what `null` is.
  const mayChange =
    datum.kind === 'array' ? datum.length === 0 && datum.type.kind === 'slice' && datum.type.element === VOID : true;
  const type = mayChange ? typeOf(node, scope) : UNKNOWN;
  return type.kind === 'unknown' && datum.kind !== 'integer' ? datum : convert(datum, type, frame);
}

function arrayLiteral({ elements }: tree.ArrayLiteral, scope: Scope, frame: Frame): Datum {
  const column = (nodes: readonly tree.Expression[]): [DType, Datum[]] => {
    const data = operandsOf(nodes, scope, frame).map((each) => valuePassed(each, frame));
    const type = data.length > 0 ? data.map((each) => each.type).reduce(typeOfElements) : VOID;
    return [type, data.map((each) => convert(each, type, frame))];
  };
  const pairs = elements.filter((each) => each.kind === 'keyValue');
  if (pairs.length === 0) {
    const [element, store] = column(elements);
    return arrayOf(derived('slice', element), store);
  }
  if (pairs.length < elements.length) giveUp();
  const [[key, keys], [element, values]] = [
    column(pairs.map((each) => each.key)),
    column(pairs.map((each) => each.value)),
  ];
  const entries: Table['entries'] = new Map(keys.map((each, index) => [keyFor(each, frame), [each, values[index]]]));
  return entries.size < keys.length
    ? giveUp()
    : { kind: 'table', type: { kind: 'associativeArray', key, element }, entries };
}

function typeOfElements(left: DType, right: DType): DType {
  if (left === right) return left;
  if (sameUnqualified(left, right) === 'yes') return left.qualifier === right.qualifier ? left : unqualified(left);
  const isEmpty = (type: DType): boolean => type.kind === 'slice' && type.element === VOID;
  return isEmpty(left) ? right : isEmpty(right) ? left : commonType(left, right);
}

function allocated(node: tree.New, scope: Scope, frame: Frame): Operand {
  const type = typeOf(node, scope);
  if (node.outer || node.placement) giveUp();
  if (type.kind === 'slice') {
    const lengths = node.open < 0 && node.type.kind === 'index' ? node.type.arguments : node.arguments;
    if (lengths.length !== 1) giveUp();
    return arrayOf(type, defaultElements(countOf(datumOf(lengths[0], scope, frame)), type.element, frame));
  }
  const made = construct(writtenType(node.type, scope), operandsOf(node.arguments, scope, frame), frame);
  return type.kind === 'pointer' ? { kind: 'pointer', type, target: variable(force(made, frame)) } : made;
}

function intrinsic(node: tree.Intrinsic, scope: Scope, frame: Frame): Operand {
  if (isStringMixin(node)) {
    const inside = expand(node, scope);
    const text = inside && isExpansionTree(inside.node) ? inside.node : undefined;
    const member = text?.isSound && !text.expansion.isPartial ? text.members.at(0) : undefined;
    return inside && member?.kind === 'expressionStatement' ? operandOf(member.expression, inside, frame) : giveUp();
  }
  if (node.keyword !== 'assert' && node.keyword !== 'import') return operandOfMeaning(evaluate(node, scope), frame);
  const argument = datumOf(node.arguments.at(0) ?? giveUp(), scope, frame);
  if (node.keyword === 'assert') return isTrue(argument, frame) ? argument : giveUp();
  const text = importedString(plainTextOf(argument), scope) ?? giveUp();
  frame.run.allocate(text.text.length);
  return stringFrom(text);
}
