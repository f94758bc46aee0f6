// Finding what template parameters must stand for so that a written type is a given one.
import type { Expression, FunctionType, Index, Parameter, TemplateInstance } from '../../syntax/tree/nodes';
import type { TemplateParameter } from '../../syntax/tree/nodes';
import { walk } from '../../syntax/tree/traversal';
import { evaluate, typeOfMeaning } from '../expressions/evaluate';
import { returnedBy } from '../expressions/returns';
import { typesBehind } from '../lookup/members';
import { templatesNamedBy } from '../lookup/names';
import { UNKNOWN, type Bindings, type DType, type Meaning, type Qualifier, type Scope } from '../model';
import { PLAIN_SPECIFICITY, type Argument } from '../overloads/overloads';
import { commonType } from '../types/common-type';
import { qualifierAmong, unqualified, withoutQualifier } from '../types/qualifiers';
import { isArray, meaningOfType, sizeType } from '../types/types';

export interface Deduction {
  readonly parameters: readonly TemplateParameter[];
  /** Where the patterns are written. */
  readonly scope: Scope;
  readonly bindings: Bindings;
  /** The parameters whose arguments were given. */
  readonly fixed: Set<TemplateParameter>;
  /** Something unknown was met, so a parameter that stays unbound is no failure. */
  isOpen: boolean;
}

/** Binds what it can and checks nothing: a pattern that does not fit leaves its parameters unbound. */
export function deduce(pattern: Expression, actual: Meaning, deduction: Deduction): void {
  if (!mentionsParameter(pattern, deduction)) return;
  deduction.scope.resolver.bounded(undefined, () => {
    if (pattern.kind === 'identifier') return bind(pattern.text, actual, deduction);
    if (actual.kind === 'unknown') deduction.isOpen = true;
    if (actual.kind === 'type') deduceFromType(pattern, actual.type, deduction);
  });
}

/** Gives how specific the parameter types are. */
export function deduceFromCall(
  deduction: Deduction,
  parameters: readonly Parameter[],
  values: readonly Argument[],
  self: DType | undefined,
): number {
  for (const parameter of deduction.parameters) {
    if (parameter.form !== 'this' || !self) continue;
    bind(parameter.name.text, meaningOfType(self), deduction);
  }
  let next = 0;
  let specificity = 0;
  parameters.forEach(({ type, name, isVariadic, modifiers }, index) => {
    if (!type) return;
    const qualifier = qualifierAmong(modifiers.storage);
    const typeOfArgument = ({ meaning }: Argument): Meaning => {
      const own = typeOfMeaning(meaning);
      const isCopied = !modifiers.storage.includes('ref') && (own.kind === 'slice' || own.kind === 'pointer');
      return meaningOfType(qualifier ? belowQualifier(qualifier, type, own) : isCopied ? unqualified(own) : own);
    };
    const bare = parameterNamed(type, deduction);
    if (next < values.length) specificity += bare ? 0 : mentionsParameter(type, deduction) ? 1 : PLAIN_SPECIFICITY;
    if (bare?.form === 'sequence') {
      const following = parameters.slice(index + 1).filter(({ defaultValue }) => !defaultValue).length;
      const taken = values.slice(next, Math.max(next, values.length - following));
      next += taken.length;
      const isOpen = taken.some(({ mayBeSequence }) => mayBeSequence) && !deduction.scope.isExact && taken.length === 1;
      if (!deduction.fixed.has(bare))
        deduction.bindings.set(bare, isOpen ? UNKNOWN : { kind: 'sequence', items: taken.map(typeOfArgument) });
      return;
    }
    const positional = values.at(next);
    const value =
      values.find((each) => each.name !== undefined && each.name === name?.text) ??
      (positional?.name ? undefined : positional);
    next++;
    if (!value) return;
    const actual = typeOfArgument(value);
    const given = actual.kind === 'type' && actual.type.kind === 'function' ? actual.type.node : undefined;
    // A lambda whose parameters have no types has no type itself.
    if (bare && given?.kind === 'lambda' && given.parameters.some((parameter) => !parameter.type)) return;
    const bound = deduction.bindings.size;
    const isSpread = isVariadic && type.kind === 'index';
    if (!isSpread || values.length === next) deduce(type, actual, deduction);
    if (!isSpread || deduction.bindings.size > bound) return;
    for (const each of values.slice(next - 1)) deduce(type.object, typeOfArgument(each), deduction);
  });
  return specificity;
}

/** The template that an aggregate or an enum is an instance of, as the scope of its arguments. */
export function instanceOf(type: DType): Scope | undefined {
  if (type.kind !== 'aggregate' && type.kind !== 'enum') return undefined;
  const outer = type.scope.parent;
  if (outer?.role === 'template') return outer.node === type.node ? outer : undefined;
  return outer?.node.kind === 'template' && outer.node.name.text === type.node.name?.text ? outer.parent : undefined;
}

export function argumentsOfInstance({ node, bindings }: Scope): Meaning[] {
  const parameters = ('constraint' in node ? node.templateParameters : undefined) ?? [];
  return parameters.flatMap((parameter) => {
    const meaning = bindings?.get(parameter) ?? UNKNOWN;
    return meaning.kind === 'sequence' ? meaning.items : meaning;
  });
}

function deduceFromType(pattern: Expression, type: DType, deduction: Deduction): void {
  switch (pattern.kind) {
    case 'qualifiedType':
      return deduce(pattern.type, meaningOfType(belowQualifier(pattern.qualifier, pattern.type, type)), deduction);
    case 'parenthesized':
      return deduce(pattern.inner, meaningOfType(type), deduction);
    case 'pointerType':
      // A function pointer is not told from a delegate or a function.
      deduction.isOpen ||= type.kind === 'function';
      return type.kind === 'pointer' ? deduce(pattern.type, meaningOfType(type.element), deduction) : undefined;
    case 'index':
      return deduceFromArray(pattern, type, deduction);
    case 'instance':
      return deduceFromInstance(pattern, type, deduction);
    case 'functionType':
      return deduceFromFunction(pattern, type, deduction);
    default:
      // A type that is known is no vector.
      deduction.isOpen ||= pattern.kind !== 'intrinsic' || pattern.keyword !== '__vector';
  }
}

/** What the pattern must be for `qualifier(pattern)` to take the type. The qualifier reaches as deep as the pattern does. */
function belowQualifier(qualifier: Qualifier, pattern: Expression, type: DType): DType {
  const head = withoutQualifier(type, qualifier);
  const inner = pattern.kind === 'index' ? pattern.object : pattern.kind === 'pointerType' ? pattern.type : undefined;
  return inner && 'element' in head ? { ...head, element: belowQualifier(qualifier, inner, head.element) } : head;
}

function deduceFromArray(pattern: Index, given: DType, deduction: Deduction): void {
  const argument = pattern.arguments.at(0);
  const type = typesBehind(given, true).find(
    (each) => isArray(each) || each.kind === 'associativeArray' || each.kind === 'unknown',
  );
  if (type?.kind === 'unknown' || (given.kind === 'basic' && given.name === 'null')) deduction.isOpen = true;
  if (!type || !('element' in type) || (!argument && type.kind === 'associativeArray')) return;
  if (argument && type.kind === 'associativeArray') deduce(argument, meaningOfType(type.key), deduction);
  if (argument && type.kind !== 'associativeArray' && parameterNamed(argument, deduction)?.form !== 'type') {
    deduce(
      argument,
      {
        kind: 'value',
        type: sizeType(deduction.scope),
        constant: type.kind === 'staticArray' ? type.length : undefined,
      },
      deduction,
    );
  }
  deduce(pattern.object, meaningOfType(type.element), deduction);
}

function deduceFromInstance(pattern: TemplateInstance, given: DType, deduction: Deduction): void {
  const isAnyTemplate = parameterNamed(pattern.template, deduction) !== undefined;
  const templates = isAnyTemplate ? undefined : templatesNamedBy(pattern.template, deduction.scope);
  const nodes = templates?.kind === 'overloads' ? templates.symbols.map(({ node }) => node) : [];
  const types = typesBehind(given, true);
  const instance = types
    .map(instanceOf)
    .find((scope) => scope && (isAnyTemplate || nodes.some((node) => node === scope.node)));
  if (!instance) {
    deduction.isOpen ||= !isAnyTemplate && (nodes.length === 0 || types.some(({ kind }) => kind === 'unknown'));
    return;
  }
  if (isAnyTemplate) deduce(pattern.template, guessedTemplateOf(instance), deduction);
  deduceList(pattern.arguments, argumentsOfInstance(instance), deduction);
}

/** Only a guess: the compiler's `alias` stands for all templates of that name, and may pick another for other arguments. */
function guessedTemplateOf({ node, parent, resolver }: Scope): Meaning {
  const isNamed = node.kind === 'template' || node.kind === 'aggregate' || node.kind === 'enum';
  if (!resolver.followsGuesses || !isNamed || !node.name || !parent) return UNKNOWN;
  return { kind: 'overloads', symbols: [{ node, name: node.name, scope: parent }] };
}

function deduceFromFunction(pattern: FunctionType, type: DType, deduction: Deduction): void {
  if (type.kind !== 'function') return;
  deduce(pattern.returnType, meaningOfType(typeOfMeaning(returnedBy(type.node, type.scope))), deduction);
  const actual = type.node.parameters.map((parameter) =>
    parameter.type ? evaluate(parameter.type, type.scope) : UNKNOWN,
  );
  deduceList(
    pattern.parameters.flatMap((parameter) => parameter.type ?? []),
    actual,
    deduction,
  );
}

function deduceList(patterns: readonly Expression[], actual: readonly Meaning[], deduction: Deduction): void {
  patterns.forEach((pattern, index) => {
    const isRest = parameterNamed(pattern, deduction)?.form === 'sequence';
    deduce(
      pattern,
      isRest ? { kind: 'sequence', items: actual.slice(index) } : (actual.at(index) ?? UNKNOWN),
      deduction,
    );
  });
}

function bind(name: string, actual: Meaning, { parameters, bindings, fixed }: Deduction): void {
  const parameter = parameters.find((each) => each.name.text === name);
  if (!parameter || fixed.has(parameter)) return;
  const known = bindings.get(parameter);
  if (!known || known.kind === 'unknown') bindings.set(parameter, actual);
  if (known?.kind !== 'type' || actual.kind !== 'type') return;
  const common = commonType(known.type, actual.type);
  if (common.kind !== 'unknown') bindings.set(parameter, meaningOfType(common));
}

function parameterNamed(node: Expression, { parameters }: Deduction): TemplateParameter | undefined {
  return node.kind === 'identifier' ? parameters.find(({ name }) => name.text === node.text) : undefined;
}

export function mentionsParameter(pattern: Expression, deduction: Deduction): boolean {
  if (pattern.kind === 'identifier') return parameterNamed(pattern, deduction) !== undefined;
  let isMentioned = false;
  walk(pattern, (node) => {
    isMentioned ||= node.kind === 'identifier' && parameterNamed(node, deduction) !== undefined;
    return !isMentioned;
  });
  return isMentioned;
}
