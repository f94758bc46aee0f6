// Choosing among the functions and templates of one name.
import { both, type Truth } from '../../conditions/truth';
import { declarationsOf } from '../../syntax/declarations/declarations';
import type { FunctionDeclaration, FunctionLiteral, Template } from '../../syntax/tree/nodes';
import { evaluate, typeOfMeaning, valueOf } from '../expressions/evaluate';
import { declaredType, meaningOfDeclaration } from '../expressions/meanings';
import { returnedBy } from '../expressions/returns';
import { declaredIn } from '../lookup/lookup';
import { scopesOfMembers } from '../lookup/members';
import { UNKNOWN, type Bindings, type Callable, type DSymbol, type DType, type Meaning } from '../model';
import type { Overloads, Qualifier, Scope } from '../model';
import { bodyScope, instanceScope, isTemplated } from '../scopes/scopes';
import { deduceFromCall } from '../templates/deduction';
import { combined, compareSpecificity, UNSPECIFIC } from '../templates/specificity';
import type { Specificity } from '../templates/specificity';
import { bindExplicit, completeInstance, eponymousOf, matchTemplate, type TemplateMatch } from '../templates/templates';
import { MatchLevel, matchLevelOf } from '../types/conversions';
import { hasQualifier, withInout } from '../types/qualifiers';
import { typeNamedBy, valueOfType } from '../types/types';
import { matchArguments, needsLvalue, type ArgumentMatch } from './parameters';

export interface Argument {
  readonly meaning: Meaning;
  readonly name?: string;
  /** It is unknown, and may stand for any number of arguments. */
  readonly mayBeSequence?: boolean;
}

/** Matching completes it in place on its way out of aliases and templates: copies would take a good part of the time. */
export interface Match extends Omit<ArgumentMatch, 'truth'> {
  truth: Truth;
  /** What the name at the call refers to. Absent where a value is called. */
  symbol: DSymbol | undefined;
  /** What takes the arguments, and the scope of its parameter types. For a template, that is its eponymous function. */
  readonly callable?: {
    readonly node: Callable;
    readonly scope: Scope;
    /** For a lambda with untyped parameters, the instance in which they have the types of the arguments. */
    readonly inside?: Scope;
  };
  specificity: Specificity;
  /** It is a template over types, so that any other function that fits goes first. */
  isGeneric: boolean;
  readonly result: () => Meaning;
}

/** Best first; those that cannot take the arguments come last. Empty if the callee is not known. */
export function rankCall(callee: Meaning, values: readonly Argument[]): Match[] {
  return matchesOf(callee, values).sort(compare);
}

/** Those among ranked matches that the compiler might choose. Only the first, if that is sure. */
export function contenders(ranked: readonly Match[]): Match[] {
  const viable = ranked.filter(({ truth }) => truth !== 'no');
  const [best] = viable;
  if (viable.length < 2) return viable;
  if (best.truth !== 'yes') return viable;
  // Two that fit equally well would be an error, so one that surely fits rules out its equals.
  const mayWin = ({ truth, level, specificity, isGeneric }: Match): boolean =>
    truth === 'maybe' &&
    (!isGeneric || best.isGeneric) &&
    level >= best.level &&
    (best.level < MatchLevel.qualified || compareSpecificity(specificity, best.specificity) > 0);
  return viable.filter((match) => match === best || mayWin(match));
}

/** `entered` are the instances whose eponymous members led here. */
function matchesOf(callee: Meaning, values: readonly Argument[], entered: readonly Scope[] = []): Match[] {
  if (callee.kind === 'overloads') {
    const given = callee.receiver ? [{ meaning: callee.receiver }, ...values] : values;
    const all = callee.isPartial ? [...given, { meaning: UNKNOWN, mayBeSequence: true }] : given;
    const matches: Match[] = [];
    for (const symbol of plausibleAmong(callee.symbols, all.at(0))) {
      for (const match of symbol.scope.resolver.bounded([], () => matchesOfSymbol(symbol, callee, all, entered))) {
        if (!match.symbol || isTemplated(symbol.node)) match.symbol = symbol;
        if (symbol.isConditional) match.truth = both('maybe', match.truth);
        matches.push(match);
      }
    }
    return matches;
  }
  if (callee.kind === 'type') return [unchecked(() => valueOfType(callee.type, 'rvalue'))];
  if (callee.kind !== 'value') return [];
  const type = callee.type.kind === 'pointer' ? callee.type.element : callee.type;
  if (type.kind === 'function') {
    const { node, scope } = type;
    return [node.kind === 'lambda' ? matchLambda(node, scope, values) : matchCallable(node, scope, values, undefined)];
  }
  const operators = scopesOfMembers(callee, true).map((scope) => declaredIn(scope, 'opCall', Infinity, 'active'));
  const symbols = operators.find((found) => found.length > 0);
  return symbols ? matchesOf({ kind: 'overloads', symbols, self: type }, values) : [];
}

/** Of very many overloads, those whose first parameter may take the argument, which is far quicker to tell than a match. */
function plausibleAmong(symbols: readonly DSymbol[], first: Argument | undefined): readonly DSymbol[] {
  if (symbols.length < MANY_OVERLOADS || first?.meaning.kind !== 'value' || first.name) return symbols;
  symbols[0].scope.resolver.totalSteps += symbols.length / MANY_OVERLOADS;
  const plausible = symbols.filter(({ node, scope }) => {
    const parameter = node.kind === 'function' && !node.templateParameters ? node.parameters.at(0) : undefined;
    if (!parameter?.type || parameter.isVariadic) return true;
    const type = declaredType(typeNamedBy(evaluate(parameter.type, scope)), parameter.modifiers);
    return matchLevelOf(first.meaning, type) !== MatchLevel.none;
  });
  return plausible.length > 0 ? plausible : symbols;
}

function matchesOfSymbol(
  symbol: DSymbol,
  callee: Overloads,
  values: readonly Argument[],
  entered: readonly Scope[],
): Match[] {
  const { node, scope } = symbol;
  const { templateArguments, self } = callee;
  if (node.kind === 'function') {
    if (node.templateParameters) return [matchFunctionTemplate(symbol, node, callee, values)];
    const match = matchCallable(node, scope, values, self);
    if (templateArguments) match.truth = 'no';
    return [match];
  }
  if (!isTemplated(node)) {
    // Under an undecided `static if`, an alias may seem to name the overloads that it is one of.
    if (symbol.via?.some((step) => step.node === node && step.scope === scope)) return [];
    const target = meaningOfDeclaration(symbol);
    if (target.kind === 'overloads' && target.templateArguments && templateArguments) return [unchecked(() => UNKNOWN)];
    const forwarded =
      target.kind === 'overloads'
        ? { ...target, self, templateArguments: target.templateArguments ?? templateArguments }
        : target;
    const matches = matchesOf(forwarded, values, entered);
    return matches.length > 0 ? matches : [unchecked(() => UNKNOWN)];
  }
  const functions = node.kind === 'template' ? deducibleFunctionsOf(node, templateArguments) : [];
  if (functions.length > 0) return functions.map((each) => matchFunctionTemplate(symbol, each, callee, values));

  const instance = matchTemplate(symbol, templateArguments ?? [], callee.isPartial);
  if (instance.truth === 'no') return [{ ...unchecked(() => UNKNOWN), truth: 'no' }];
  // With unknown arguments, a template that forwards to its own overloads would seem to call itself for ever.
  if (entered.includes(instance.scope)) return [];
  const target = eponymousOf(instance);
  const inner = matchesOf(
    target.kind === 'overloads' ? { ...target, self, isPartial: callee.isPartial } : target,
    values,
    [...entered, instance.scope],
  );
  return (inner.length > 0 ? inner : [unchecked(() => UNKNOWN)]).map((match) => within(instance, match));
}

/** The eponymous functions from whose arguments the template's remaining parameters may be deduced. */
function deducibleFunctionsOf(node: Template, given: readonly Meaning[] | undefined): FunctionDeclaration[] {
  if ((given?.length ?? 0) >= node.templateParameters.length) return [];
  const entries = declarationsOf({ node, role: 'body' }).names.get(node.name.text) ?? [];
  const functions = entries.flatMap(({ node }) => (node.kind === 'function' && !node.templateParameters ? node : []));
  return functions.length === entries.length ? functions : [];
}

function matchFunctionTemplate(
  symbol: DSymbol,
  node: FunctionDeclaration,
  { templateArguments, self, isPartial = false }: Overloads,
  values: readonly Argument[],
): Match {
  const partial = bindExplicit(symbol, templateArguments ?? [], isPartial);
  const references = node.parameters.slice(0, values.length).filter(({ modifiers }) => needsLvalue(modifiers));
  const demands = deduceFromCall(partial, node.parameters, values, self) + references.length;
  const isGeneric = partial.parameters.some(({ form }) => form !== 'value' && form !== 'this');
  let match: Match | undefined;
  const instance = completeInstance(partial, (head) => {
    const home = symbol.node === node ? head : bodyScope(head, symbol.node);
    match = matchCallable(node, home, values, self);
    const isDeclared =
      home === head || declaredIn(home, node.name.text, Infinity, 'active').some((each) => each.node === node);
    return isDeclared ? match.truth : 'no';
  });
  match ??= unchecked(() => UNKNOWN, { node, scope: instance.scope });
  match.specificity = { ...UNSPECIFIC, demands };
  match.isGeneric = isGeneric;
  return within(instance, match);
}

function matchCallable(node: Callable, scope: Scope, values: readonly Argument[], self: DType | undefined): Match {
  const given = matchArguments(node.parameters, scope, values);
  const isMethod = node.kind === 'function' && !node.modifiers.storage.includes('static') && self?.kind === 'aggregate';
  const own = isMethod ? declaredType({ ...self, qualifier: undefined }, node.modifiers).qualifier : undefined;
  const selfLevel =
    !isMethod || own === self.qualifier
      ? MatchLevel.exact
      : hasQualifier(own, 'const') || hasQualifier(own, 'inout')
        ? MatchLevel.qualified
        : MatchLevel.converted;
  return {
    truth: given.truth,
    level: Math.min(given.level, selfLevel),
    total: given.total + selfLevel,
    isVariadic: given.isVariadic,
    hasRightCount: given.hasRightCount,
    defaults: given.defaults,
    types: given.types,
    symbol: undefined,
    callable: { node, scope },
    specificity: { ...UNSPECIFIC, demands: PLAIN_SPECIFICITY * values.length + 1 },
    isGeneric: false,
    result: () => {
      const value = returnedBy(node, scope);
      if (value.kind !== 'value') return value;
      return {
        ...value,
        type: withInout(value.type, own === 'inout' ? self?.qualifier : inoutOf(given.types, values)),
      };
    },
  };
}

/** The qualifier that the first argument for an `inout` parameter has in that place. */
function inoutOf(types: readonly DType[], values: readonly Argument[]): Qualifier | undefined {
  for (const [index, type] of types.entries()) {
    const given = typeOfMeaning(values[index].meaning);
    if ('element' in type && 'element' in given && type.element.qualifier === 'inout') return given.element.qualifier;
    if (type.qualifier === 'inout') return given.qualifier;
  }
  return undefined;
}

function matchLambda(node: FunctionLiteral, scope: Scope, values: readonly Argument[]): Match {
  const bindings: Bindings = new Map();
  node.parameters.forEach((parameter, index) => {
    const meaning = valueOf(values.at(index)?.meaning ?? UNKNOWN);
    if (!parameter.type)
      bindings.set(parameter, meaning.kind === 'value' ? valueOfType(meaning.type, 'lvalue') : UNKNOWN);
  });
  const match = matchCallable(node, scope, values, undefined);
  if (bindings.size === 0) return match;
  const inside = instanceScope(scope, node, 'body', bindings);
  return { ...match, callable: { node, scope, inside }, result: () => returnedBy(node, scope, inside) };
}

function within(instance: TemplateMatch, match: Match): Match {
  match.truth = both(instance.truth, match.truth);
  match.specificity = combined(match.specificity, instance.specificity);
  return match;
}

function unchecked(result: () => Meaning, callable?: Match['callable']): Match {
  return {
    truth: 'maybe',
    level: MatchLevel.exact,
    total: 0,
    isVariadic: false,
    hasRightCount: true,
    defaults: 0,
    types: [],
    symbol: undefined,
    callable,
    specificity: UNSPECIFIC,
    isGeneric: false,
    result,
  };
}

function compare(left: Match, right: Match): number {
  const order = (measure: (match: Match) => number | boolean): number => Number(measure(right)) - Number(measure(left));
  return (
    order(({ truth }) => truth !== 'no') ||
    order(({ hasRightCount }) => hasRightCount) ||
    order(({ truth, isGeneric }) => truth === 'yes' && !isGeneric) ||
    order(({ level }) => level) ||
    order(({ truth }) => truth === 'yes') ||
    order(({ isVariadic }) => !isVariadic) ||
    Number(takesArgumentsOf(left, right)) - Number(takesArgumentsOf(right, left)) ||
    compareSpecificity(right.specificity, left.specificity) ||
    order(({ defaults }) => -defaults) ||
    order(({ total }) => total) ||
    // An override goes before what an alias brings in from the base class.
    order(({ symbol }) => -(symbol?.via?.length ?? 0))
  );
}

/** Of two that fit, the compiler takes the one whose parameters the other would accept. */
function takesArgumentsOf(wide: Match, narrow: Match): boolean {
  return narrow.types.every(
    (type, index) => matchLevelOf(valueOfType(type, 'lvalue'), wide.types.at(index) ?? UNKNOWN) !== MatchLevel.none,
  );
}

const MANY_OVERLOADS = 64;
export const PLAIN_SPECIFICITY = 2;
