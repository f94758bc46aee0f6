// Which of the symbols of a name a use means, by the template arguments and the call around it.
import type * as tree from '../../syntax/tree/nodes';
import { found, likeliest, unknown, withSymbols, type Answer, type UnknownReason } from '../answer';
import { evaluateArguments } from '../expressions/evaluate';
import { meaningOfSymbol } from '../expressions/meanings';
import { distinct } from '../lookup/lookup';
import type { Named } from '../lookup/names';
import { UNKNOWN, type DSymbol, type Overloads, type Scope } from '../model';
import { rankTemplates } from '../templates/templates';
import { keyOf } from '../types/types';
import { argumentsOf, calleeOf } from './calls';
import { contenders, rankCall, type Match } from './overloads';

/** Narrows the overloads of a name to those that its use may mean. `node` is the name, and `around` its two parents. */
export function choose(
  named: Named,
  node: tree.Identifier | tree.MemberAccess,
  around: readonly tree.Node[],
  scope: Scope,
): Answer {
  const answer = named.answer();
  const symbols = likeliest(answer);
  if (named.isUnlikely) return withSymbols(answer, []);
  if (symbols.length < 2) return answer;
  if (!scope.resolver.canAfford(symbols.length)) return unknown('budget', symbols);
  const [parent, grandparent] = around.toReversed();
  const instance = parent.kind === 'instance' && parent.template === node ? parent : undefined;
  const meaning = node.kind === 'identifier' && !instance ? calleeOf(node, scope) : named.meaning();
  const narrowed = (chosen: Answer): Answer =>
    answer.kind === 'found' ? chosen : withSymbols(answer, likeliest(chosen));
  if (meaning.kind !== 'overloads') return narrowed(choiceOf(withoutSynonyms(symbols), 'static if'));
  const callee = instance ? { ...meaning, templateArguments: evaluateArguments(instance.arguments, scope) } : meaning;
  const chosen = chooseByUse(callee, instance ?? node, instance ? grandparent : parent, scope);
  const best = likeliest(chosen);
  return narrowed(best.length > 0 ? withSymbols(chosen, best.map(asWritten)) : unknown('overload', symbols));
}

/** Where no overload seems to fit, all are listed, the nearest miss first. */
export function choiceAmong(ranked: readonly Match[]): Answer {
  const best = contenders(ranked);
  const symbols = distinct((best.length > 0 ? best : ranked).flatMap(({ symbol }) => symbol ?? []));
  return best.length > 0 ? choiceOf(symbols, 'overload') : unknown('overload', symbols);
}

function choiceOf(symbols: readonly DSymbol[], reason: UnknownReason): Answer {
  return symbols.length === 1 ? found(symbols) : unknown(reason, symbols);
}

function chooseByUse(callee: Overloads, use: tree.Expression, parent: tree.Node, scope: Scope): Answer {
  const called = parent.kind === 'call' && parent.callee === use ? parent.arguments : undefined;
  const isAssigned = parent.kind === 'binary' && parent.operator === '=' && parent.left === use;
  const values = isAssigned ? [parent.right] : called;
  if (values) {
    const ranked = rankCall(callee, argumentsOf(values, scope));
    if (ranked.at(0)?.truth !== 'no') return called ? propertiesLast(choiceAmong(ranked)) : choiceAmong(ranked);
    // It may be a property, whose result is what is called or assigned to.
    const getters = rankCall(callee, []);
    const result = getters[0].truth === 'no' ? undefined : getters[0].result();
    const isProperty = result && (isAssigned || (result.kind === 'value' && result.type.kind === 'function'));
    return choiceAmong(isProperty ? getters : ranked);
  }
  if (callee.receiver) return choiceAmong(rankCall(callee, []));
  const isOnlyNamed = ONLY_NAMING.includes(parent.kind) || (parent.kind === 'unary' && parent.operator === '&');
  const mayBeCalled = !isOnlyNamed && callee.symbols.some(({ node }) => node.kind === 'function');
  const calls = mayBeCalled ? rankCall(callee, []) : [];
  if (!callee.templateArguments || calls.some(({ truth }) => truth !== 'no')) return choiceAmong(calls);
  const viable = rankTemplates(callee.symbols, callee.templateArguments).filter(({ truth }) => truth !== 'no');
  return choiceOf(
    (viable.at(0)?.truth === 'yes' ? viable.slice(0, 1) : viable).map(({ symbol }) => symbol),
    'overload',
  );
}

/** Where an undecided `static if` tells which is declared, parentheses speak for a method. */
function propertiesLast(answer: Answer): Answer {
  const symbols = likeliest(answer);
  if (symbols.length < 2 || !symbols.every(({ isConditional }) => isConditional)) return answer;
  const rank = ({ node }: DSymbol): number =>
    Number(node.kind === 'function' && node.modifiers.storage.includes('@property'));
  return withSymbols(
    answer,
    symbols.toSorted((one, other) => rank(one) - rank(other)),
  );
}

/** An alias of another of the symbols is no rival to it. */
function withoutSynonyms(symbols: readonly DSymbol[]): readonly DSymbol[] {
  const [original, ...others] = symbols.filter(({ node }) => node.kind !== 'alias');
  const meaning = original && others.length === 0 ? meaningOfSymbol(original) : UNKNOWN;
  const isSame =
    meaning.kind === 'type' && symbols.every((symbol) => keyOf(meaningOfSymbol(symbol)) === keyOf(meaning));
  return isSame ? [original] : symbols;
}

/** An alias that renames stays the answer: the reader looks for the word that is written. */
function asWritten(symbol: DSymbol): DSymbol {
  const { via = [] } = symbol;
  const renames = (step: DSymbol, index: number): boolean => (via.at(index + 1) ?? symbol).name.text !== step.name.text;
  const at = via.findIndex((step, index) => step.node.kind === 'alias' && renames(step, index));
  return at < 0 ? symbol : { ...via[at], via: at > 0 ? via.slice(0, at) : undefined };
}

const ONLY_NAMING: readonly tree.Node['kind'][] = ['alias', 'instance', 'traits'];
