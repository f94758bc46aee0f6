// The instances that one use of a template or a lambda makes.
import type { Truth } from '../../conditions/truth';
import type { Expression, Node, TemplateInstance } from '../../syntax/tree/nodes';
import { evaluate, evaluateArguments } from '../expressions/evaluate';
import { templatesNamedBy } from '../lookup/names';
import type { Scope } from '../model';
import { argumentsOf, calleeOf, overloadsOf } from '../overloads/calls';
import { contenders, rankCall, type Match } from '../overloads/overloads';
import { meaningOfMixin } from '../scopes/mixins';
import { rankTemplates } from '../templates/templates';

export interface Made {
  /** The instance is this scope or one around it. */
  readonly scope: Scope;
  /** Whether the compiler chooses it. `no` is a near miss of a call that nothing fits. */
  readonly truth: Truth;
}

/** `use` is a name or a lambda, with its template arguments if it has some. */
export function instancesMadeBy(use: Expression, parent: Node, scope: Scope): Made[] {
  if (parent.kind === 'templateMixin') {
    const mixin = meaningOfMixin(parent, scope);
    return mixin.kind === 'namespace' ? [{ scope: mixin.scope, truth: 'yes' }] : [];
  }
  const isCalled = (parent.kind === 'call' && parent.callee === use) || (parent.kind === 'new' && parent.type === use);
  const called = instancesCalled(isCalled ? overloadsOf(parent, scope) : implicitCallsOf(use, parent, scope));
  if (use.kind !== 'instance') return called;
  const isFunctionChosen = isCalled || called.some(({ truth }) => truth !== 'no');
  return [...called, ...explicitInstances(use, scope, isFunctionChosen)];
}

/** The instances of the functions and lambdas among ranked matches that may be called. */
export function instancesCalled(ranked: readonly Match[]): Made[] {
  const chosen = contenders(ranked);
  const matches = chosen.length > 0 ? chosen : ranked.filter(({ hasRightCount }) => hasRightCount);
  return matches.flatMap(({ callable, truth }): Made | Made[] =>
    // The program compiles, so the only overload that may fit does.
    callable ? { scope: callable.inside ?? callable.scope, truth: sureIfAlone(truth, chosen.length) } : [],
  );
}

function implicitCallsOf(use: Expression, parent: Node, scope: Scope): Match[] {
  const callee = calleeOf(use, scope);
  if (callee.kind !== 'overloads') return [];
  const isAssigned = parent.kind === 'binary' && parent.operator === '=' && parent.left === use;
  const setters = isAssigned ? rankCall(callee, argumentsOf([parent.right], scope)) : [];
  return setters.some(({ truth }) => truth !== 'no') ? setters : rankCall(callee, []);
}

function explicitInstances(use: TemplateInstance, scope: Scope, isFunctionChosen: boolean): Made[] {
  const templates = templatesNamedBy(use.template, scope);
  if (templates.kind !== 'overloads' || evaluate(use, scope).kind === 'invalid') return [];
  const symbols = templates.symbols.filter(({ node }) => !isFunctionChosen || node.kind !== 'function');
  const viable = rankTemplates(symbols, evaluateArguments(use.arguments, scope)).filter(({ truth }) => truth !== 'no');
  const chosen = viable.at(0)?.truth === 'yes' ? viable.slice(0, 1) : viable;
  return chosen.map((match) => ({ scope: match.scope, truth: sureIfAlone(match.truth, chosen.length) }));
}

function sureIfAlone(truth: Truth, count: number): Truth {
  return truth === 'maybe' && count === 1 ? 'yes' : truth;
}
