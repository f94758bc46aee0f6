// The statements and members that are compiled, in the order that the compiler has them.
import { conditionsOfBranches, type DeclaringNode } from '../../syntax/declarations/declarations';
import type { Enum, Name, Statement } from '../../syntax/tree/nodes';
import { iterationsOf } from '../expressions/iteration';
import { expand, isBeingExpanded } from '../mixins/expand';
import { isExpansionTree, isStringMixin } from '../mixins/expansion';
import type { DSymbol, Scope, TypeOfKind } from '../model';
import { isField } from '../overloads/named-arguments';
import { truthOfCondition } from '../scopes/conditions';
import { meaningOfMixin } from '../scopes/mixins';
import { bodyScope } from '../scopes/scopes';

/** Undefined stands for statements that are not known. */
export type Compiled = readonly [Statement, Scope] | undefined;

/**
 * With each `static if`, `static foreach` and string mixin replaced by what it gives. A string mixin that is being
 * expanded is left out with those behind it, since its arguments do not see them.
 */
export function* compiledStatements(
  statements: readonly Statement[],
  scope: Scope,
  state = { isInMixin: false, isGuessing: false },
): Generator<Compiled, void> {
  for (const node of statements) {
    if (node.kind === 'attributeBlock') {
      yield* compiledStatements(node.members, scope, state);
    } else if (node.kind === 'conditional') {
      for (const [index, condition] of conditionsOfBranches(node, undefined).entries()) {
        const truth = truthOfCondition(condition, scope);
        if (truth === 'maybe' && !state.isGuessing) yield undefined;
        else if (truth !== 'no') yield* compiledStatements(node.branches[index].members, scope, state);
        if (truth !== 'no') break;
      }
    } else if (node.kind === 'staticForeach') {
      const iterations = iterationsOf(node, scope) ?? (state.isGuessing ? [bodyScope(scope, node)] : undefined);
      if (!iterations || !scope.resolver.spend(iterations.length)) yield undefined;
      else for (const iteration of iterations) yield* compiledStatements(node.members, iteration, state);
    } else if (node.kind === 'compileTimeCall' && isStringMixin(node)) {
      if ((state.isInMixin ||= isBeingExpanded(node, scope))) continue;
      const inside = expand(node, scope);
      const tree = inside && isExpansionTree(inside.node) ? inside.node : undefined;
      if (inside && tree?.isSound && !tree.expansion.isPartial) yield* compiledStatements(tree.members, inside, state);
      else if (!state.isGuessing) yield undefined;
    } else {
      yield [node, scope];
    }
  }
}

/** What an aggregate or a template declares, with what is mixed in. Undefined if that is not known in full. */
export function membersIn(scope: Scope, onOther?: (node: Statement) => void): DSymbol[] | undefined {
  const members: DSymbol[] = [];
  const add = (node: DeclaringNode & { name: Name | undefined }, home: Scope, owner?: Enum): boolean =>
    node.name !== undefined && members.push({ node, name: node.name, scope: home, owner }) > 0;
  const addAll = (statements: readonly Statement[], outer: Scope): boolean =>
    scope.resolver.bounded(false, () => {
      for (const compiled of compiledStatements(statements, outer)) if (!compiled || !addOne(...compiled)) return false;
      return true;
    });
  const addOne = (node: Statement, home: Scope): boolean => {
    if (node.kind === 'variable' || node.kind === 'function' || node.kind === 'template' || node.kind === 'alias')
      return add(node, home);
    if (node.kind === 'enum') return add(node, home) || node.members.every((each) => add(each, home, node));
    if (node.kind === 'aggregate' && add(node, home)) return true;
    onOther?.(node);
    if (node.kind === 'aggregate') return addAll(node.members, home);
    if (node.kind !== 'templateMixin') return true;
    const mixin = meaningOfMixin(node, home);
    return (
      mixin.kind === 'namespace' &&
      mixin.scope.node.kind === 'template' &&
      addAll(mixin.scope.node.members, mixin.scope)
    );
  };
  const { node } = scope;
  if (node.kind === 'enum') return node.members.every((each) => add(each, scope, node)) ? members : undefined;
  const holdsMembers = node.kind === 'aggregate' || node.kind === 'template' || node.kind === 'module';
  return holdsMembers && addAll(node.members, scope) ? members : undefined;
}

/** The fields that the aggregate itself declares. With `mustBeApart`, undefined if there is a union among them. */
export function fieldsIn({ node, scope }: TypeOfKind<'aggregate'>, mustBeApart = false): DSymbol[] | undefined {
  let overlap = node.keyword === 'union';
  const members = membersIn(scope, (other) => (overlap ||= other.kind === 'aggregate' && other.keyword === 'union'));
  if (overlap && mustBeApart) return undefined;
  return members?.filter((each) => each.node.kind === 'variable' && isField(each.node));
}
