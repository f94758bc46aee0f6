// Binding arguments to template parameters, and what an instance stands for.
import { both, truthFrom, type Truth } from '../../conditions/truth';
import { declarationsOf } from '../../syntax/declarations/declarations';
import type { TemplateParameter } from '../../syntax/tree/nodes';
import { constantOf, convertedTo, decide, withConstant } from '../ctfe/constants';
import { evaluate, valueOf } from '../expressions/evaluate';
import { meaningOfDeclaration, meaningOfSymbols } from '../expressions/meanings';
import { truthOfMeaning } from '../expressions/truth';
import { blindSpotOfScope } from '../lookup/blind-spots';
import { distinct, eponymousIn } from '../lookup/lookup';
import { INVALID, UNKNOWN, UNKNOWN_ITEMS, type DSymbol, type Meaning, type Scope } from '../model';
import { withSelf } from '../overloads/calls';
import { standardTrait } from '../phobos/standard-traits';
import { truthOfCondition } from '../scopes/conditions';
import { bodyScope, instanceScope, isTemplated, templateScope } from '../scopes/scopes';
import { MatchLevel, matchLevelOf, truthOfLevel } from '../types/conversions';
import { isUnknownItems, keyOf, typeNamedBy, valueOfType } from '../types/types';
import { deduce, mentionsParameter, type Deduction } from './deduction';
import { compareSpecificity, type Specificity } from './specificity';

export interface TemplateMatch {
  readonly symbol: DSymbol;
  /** The instance's scope of template parameters. */
  readonly scope: Scope;
  readonly truth: Truth;
  readonly specificity: Specificity;
}

/** A template whose parameters are being bound. */
export interface PartialInstance extends Deduction {
  readonly symbol: DSymbol;
  truth: Truth;
}

/** `templates!(values)`. Function templates stay overloads, because a call may supply further arguments. */
export function instantiate(templates: Meaning, values: readonly Meaning[]): Meaning {
  if (templates.kind !== 'overloads') return templates.kind === 'invalid' ? templates : UNKNOWN;
  const { receiver, self, isPartial } = templates;
  const symbols = withoutAliases(templates.symbols);
  const known = standardTrait(symbols[0], values);
  if (known) return known.kind === 'overloads' ? { ...known, receiver } : known;
  if (receiver || symbols.some(isFunctionTemplate))
    return { kind: 'overloads', symbols: templates.symbols, templateArguments: values, receiver, self, isPartial };
  const ranked = rankTemplates(symbols, values);
  if (ranked.length === 0) return UNKNOWN;
  if (ranked[0].truth === 'no') return INVALID;
  const meaning = isUndecided(ranked) ? guessAmong(ranked) : eponymousOf(ranked[0]);
  if (meaning.kind === 'unknown' && values.some(isUnknownItems)) return UNKNOWN_ITEMS;
  return withSelf(meaning, self);
}

/** A template may be seen both directly and through an alias, as `staticMap` is with std.meta and std.traits. */
function withoutAliases(symbols: readonly DSymbol[]): readonly DSymbol[] {
  const isAlias = ({ node }: DSymbol): boolean => node.kind === 'alias' && !isTemplated(node);
  if (!symbols.some(isAlias)) return symbols;
  return distinct(
    symbols.flatMap((symbol) => {
      const target = isAlias(symbol) ? meaningOfDeclaration(symbol) : UNKNOWN;
      return target.kind === 'overloads' && !target.templateArguments ? target.symbols : symbol;
    }),
  );
}

/** Whether the best of the ranked templates may not fit, while another one may. */
export function isUndecided(ranked: readonly TemplateMatch[]): boolean {
  return ranked.length > 1 && ranked[0].truth === 'maybe' && ranked[1].truth !== 'no';
}

/** Where only one of the templates that may fit is a type, the others tend to forward to it. */
function guessAmong(ranked: readonly TemplateMatch[]): Meaning {
  const types = ranked.filter(({ symbol, truth }) => truth !== 'no' && symbol.node.kind === 'aggregate');
  return types.length === 1 && types[0].scope.resolver.followsGuesses ? eponymousOf(types[0]) : UNKNOWN;
}

/** The templates among the symbols, best first; those that cannot take the arguments come last. */
export function rankTemplates(symbols: readonly DSymbol[], values: readonly Meaning[]): TemplateMatch[] {
  const matches: TemplateMatch[] = [];
  for (const symbol of symbols) {
    const own = symbol.scope.resolver.bounded([], (): TemplateMatch[] => {
      if (isTemplated(symbol.node)) return [matchTemplate(symbol, values)];
      const target = meaningOfDeclaration(symbol);
      return target.kind === 'overloads' ? rankTemplates(target.symbols, values) : [];
    });
    for (const match of own) matches.push(match);
  }
  return matches.sort(
    (left, right) =>
      Number(right.truth !== 'no') - Number(left.truth !== 'no') ||
      compareSpecificity(right.specificity, left.specificity) ||
      Number(right.truth === 'yes') - Number(left.truth === 'yes'),
  );
}

export function matchTemplate(
  symbol: DSymbol,
  values: readonly Meaning[],
  isPartial = symbol.node.kind === 'function',
): TemplateMatch {
  const isOpen = isPartial || values.some(({ kind }) => kind === 'unknown');
  return completeInstance(bindExplicit(symbol, values, isOpen), () => 'yes');
}

export function eponymousOf({ symbol, scope }: TemplateMatch): Meaning {
  const { node } = symbol;
  if (node.kind !== 'template') return meaningOfDeclaration({ ...symbol, scope });
  const members = bodyScope(scope, node);
  const eponymous = eponymousIn(members, node.name.text);
  if (eponymous.length > 0) return meaningOfSymbols(eponymous);
  if (failsStaticAssert(members)) return INVALID;
  const { names, stringMixins } = declarationsOf(members);
  return names.has(node.name.text) || (stringMixins.length > 0 && blindSpotOfScope(members))
    ? UNKNOWN
    : { kind: 'namespace', scope: members };
}

/** Whether a `static assert(0)` is compiled, as it is in the last `else` of a template that takes only some types. */
function failsStaticAssert(members: Scope): boolean {
  return declarationsOf(members).staticAsserts.some(({ node, condition, loops }) => {
    const asserted = node.arguments.at(0);
    const isPlain = loops.length === 0 && (asserted?.kind === 'literal' || asserted?.kind === 'keyword');
    return (
      isPlain && truthOfMeaning(evaluate(asserted, members)) === 'no' && truthOfCondition(condition, members) === 'yes'
    );
  });
}

export function bindExplicit(symbol: DSymbol, values: readonly Meaning[], isOpen: boolean): PartialInstance {
  const { node } = symbol;
  const parameters = ('constraint' in node ? node.templateParameters?.slice(0, MAX_PARAMETERS) : undefined) ?? [];
  const scope = templateScope(symbol.scope, node);
  const binding: PartialInstance = {
    symbol,
    parameters,
    scope,
    bindings: new Map(),
    fixed: new Set(),
    isOpen,
    truth: 'yes',
  };
  const given = parameters.filter(({ form }) => form !== 'this' || values.length >= parameters.length);
  const hasUnknownCount = values.some(isUnknownItems);
  given.slice(0, hasUnknownCount ? undefined : values.length).forEach((parameter, index) => {
    const value = values.slice(0, index + 1).some(isUnknownItems) ? UNKNOWN : values[index];
    const meaning: Meaning =
      parameter.form === 'sequence'
        ? hasUnknownCount
          ? UNKNOWN
          : { kind: 'sequence', items: values.slice(index) }
        : parameter.form === 'value'
          ? withConstant(value)
          : value;
    const expected = parameter.form === 'type' || parameter.form === 'value' ? parameter.form : meaning.kind;
    binding.truth = both(binding.truth, meaning.kind === 'unknown' ? 'maybe' : truthFrom(meaning.kind === expected));
    binding.bindings.set(parameter, meaning);
    if (index < values.length) binding.fixed.add(parameter);
  });
  const least = values.filter((value) => !isUnknownItems(value)).length;
  if (least > given.length && given.at(-1)?.form !== 'sequence') binding.truth = 'no';
  return binding;
}

/** Fills in defaults and checks specializations; then `check`; then, if all of that may hold, the constraint. */
export function completeInstance(binding: PartialInstance, check: (scope: Scope) => Truth): TemplateMatch {
  const { symbol, parameters, bindings } = binding;
  const { node } = symbol;
  const scopeSoFar = (): Scope => instanceScope(symbol.scope, node, 'template', new Map(bindings));
  let defaults = 0;
  for (const parameter of parameters) {
    const { specialization, defaultValue, form } = parameter;
    const bound = bindings.get(parameter);
    // In `T : T*`, the parameter stands for a part of the argument.
    if (bound && specialization && isRededuced(parameter, binding)) {
      binding.fixed.delete(parameter);
      bindings.delete(parameter);
      deduce(specialization, bound, binding);
      if (bindings.has(parameter)) continue;
      binding.truth = both(binding.truth, binding.isOpen ? 'maybe' : 'no');
      bindings.set(parameter, UNKNOWN);
    }
    if (bound && specialization) deduce(specialization, bound, binding);
    if (bound) continue;
    if (defaultValue) defaults++;
    const mayBeGiven = binding.isOpen || form === 'this';
    if (!defaultValue && form !== 'sequence') binding.truth = both(binding.truth, mayBeGiven ? 'maybe' : 'no');
    const fallback: Meaning = form === 'sequence' && !binding.isOpen ? { kind: 'sequence', items: [] } : UNKNOWN;
    bindings.set(parameter, defaultValue && binding.truth !== 'no' ? constantOf(defaultValue, scopeSoFar()) : fallback);
  }
  let { truth } = binding;
  let conversions = 0;
  for (const parameter of parameters) {
    const bound = bindings.get(parameter);
    if (truth === 'no' || !parameter.type || bound?.kind !== 'value') continue;
    const type = typeNamedBy(evaluate(parameter.type, scopeSoFar()));
    const level = matchLevelOf(bound, type);
    truth = both(truth, truthOfLevel(level));
    if (level === MatchLevel.converted) conversions++;
    if (type.kind !== 'unknown') bindings.set(parameter, convertedTo(type, bound, symbol.scope));
  }
  const scope = scopeSoFar();
  const specialized = parameters.filter(({ specialization }) => specialization);
  for (const parameter of specialized)
    if (truth !== 'no' && !isRededuced(parameter, binding)) truth = both(truth, meetsSpecialization(parameter, scope));
  if (truth !== 'no') truth = both(truth, check(scope));
  if (truth !== 'no' && 'constraint' in node && node.constraint) {
    const inside = node.kind === 'function' ? bodyScope(scope, node) : scope;
    truth = both(truth, decide(node.constraint, inside));
  }
  const last = parameters.at(-1);
  const sequence = last?.form === 'sequence' ? bindings.get(last) : undefined;
  const specificity = {
    demands: specialized.length,
    specializations: specialized.length,
    sequences: sequence ? 1 : 0,
    itemsInSequences: sequence?.kind === 'sequence' ? sequence.items.length : 0,
    conversions,
    aliases: parameters.filter(({ form }) => form === 'alias').length,
    defaults,
  };
  return { symbol, scope, truth, specificity };
}

function isRededuced(parameter: TemplateParameter, binding: PartialInstance): boolean {
  const { specialization } = parameter;
  const isPart = specialization?.kind === 'pointerType' || specialization?.kind === 'index';
  return (
    isPart &&
    binding.symbol.node.kind !== 'function' &&
    mentionsParameter(specialization, { ...binding, parameters: [parameter] })
  );
}

export function meetsSpecialization(parameter: TemplateParameter, scope: Scope): Truth {
  const bound = scope.bindings?.get(parameter) ?? UNKNOWN;
  const wanted = parameter.specialization ? valueOf(evaluate(parameter.specialization, scope)) : UNKNOWN;
  if (bound.kind === 'type' && wanted.kind === 'type')
    return truthOfLevel(matchLevelOf(valueOfType(bound.type, 'lvalue'), wanted.type));
  const isComparable =
    bound.kind === 'value' && wanted.kind === 'value' && bound.constant !== undefined && wanted.constant !== undefined;
  return isComparable ? truthFrom(keyOf({ ...bound, type: wanted.type }) === keyOf(wanted)) : 'maybe';
}

function isFunctionTemplate({ node }: DSymbol): boolean {
  if (node.kind !== 'template') return node.kind === 'function' || !isTemplated(node);
  const entries = declarationsOf({ node, role: 'body' }).names.get(node.name.text);
  return entries?.every((entry) => entry.node.kind === 'function') ?? false;
}

/** Further ones stay unknown. */
const MAX_PARAMETERS = 100;
