// Which of the symbols of a name a use means, by the template arguments and the call around it.
import type * as tree from '../../syntax/tree/nodes';
import { evaluate, evaluateArguments, valueOf } from '../expressions/evaluate';
import { meaningOfSymbol } from '../expressions/meanings';
import { distinct } from '../lookup/lookup';
import { namedBy } from '../lookup/names';
import { UNKNOWN, type DSymbol, type Overloads, type Scope } from '../model';
import { enclosing } from '../scopes/scopes';
import { rankTemplates } from '../templates/templates';
import { keyOf } from '../types/types';
import { argumentsOf, calleeOf } from './calls';
import { contenders, rankCall, type Match } from './overloads';

export interface Choice {
  /** Best first. */
  readonly symbols: readonly DSymbol[];
  /** The first symbol is the one that the compiler takes. */
  readonly isSure: boolean;
}

/** `ancestors` end in the parent of the node. */
export function choose(
  node: tree.Identifier | tree.MemberAccess,
  ancestors: readonly tree.Node[],
  scope: Scope,
): Choice {
  const [grandparent, parent] = ancestors.slice(-2);
  const instance = parent.kind === 'instance' && parent.template === node ? parent : undefined;
  const named = namedBy(node, scope, instance !== undefined);
  const { symbols } = named;
  const isGuess = named.isGuess || (node.kind === 'identifier' && mayBeHiddenByWith(symbols.at(0), scope));
  if (symbols.length < 2) return { symbols, isSure: !isGuess };
  const meaning = node.kind === 'identifier' && !instance ? calleeOf(node, scope) : named.meaning();
  if (meaning.kind !== 'overloads') return choiceOf(withoutSynonyms(symbols));
  const callee = instance ? { ...meaning, templateArguments: evaluateArguments(instance.arguments, scope) } : meaning;
  const chosen = chooseByUse(callee, instance ?? node, instance ? grandparent : parent, scope);
  if (chosen.symbols.length === 0) return { symbols, isSure: false };
  return { symbols: chosen.symbols.map(asWritten), isSure: chosen.isSure && !isGuess };
}

/** Where no overload seems to fit, all are listed, the nearest miss first. */
export function choiceAmong(ranked: readonly Match[]): Choice {
  const best = contenders(ranked);
  const symbols = distinct((best.length > 0 ? best : ranked).flatMap(({ symbol }) => symbol ?? []));
  return { symbols, isSure: best.length > 0 && symbols.length === 1 };
}

/** Sure if there is only one. */
export function choiceOf(symbols: readonly DSymbol[]): Choice {
  return { symbols, isSure: symbols.length === 1 };
}

function chooseByUse(callee: Overloads, use: tree.Expression, parent: tree.Node, scope: Scope): Choice {
  const called = parent.kind === 'call' && parent.callee === use ? parent.arguments : undefined;
  const isAssigned = parent.kind === 'binary' && parent.operator === '=' && parent.left === use;
  const values = isAssigned ? [parent.right] : called;
  if (values) {
    const ranked = rankCall(callee, argumentsOf(values, scope));
    if (ranked.at(0)?.truth !== 'no') return choiceAmong(ranked);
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
  return choiceOf((viable.at(0)?.truth === 'yes' ? viable.slice(0, 1) : viable).map(({ symbol }) => symbol));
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

/** Whether a `with` over something unknown stands between the use and the declaration. */
function mayBeHiddenByWith(symbol: DSymbol | undefined, innermost: Scope): boolean {
  const isOpaque = ({ node, parent }: Scope): boolean => {
    if (node.kind !== 'guarded' || node.keyword !== 'with' || !parent) return false;
    return !node.subject || (node.subject.kind !== 'variable' && isUnknown(node.subject, parent));
  };
  const nearest = enclosing(innermost, (scope) => scope === symbol?.scope || isOpaque(scope));
  return nearest !== undefined && nearest !== symbol?.scope;
}

function isUnknown(node: tree.Expression, scope: Scope): boolean {
  return valueOf(evaluate(node, scope)).kind === 'unknown';
}

const ONLY_NAMING: readonly tree.Node['kind'][] = ['alias', 'instance', 'traits'];
