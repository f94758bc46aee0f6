// The scopes that a place in the source has below one instance of a template.
import { both, type Truth } from '../../conditions/truth';
import { conditionsOfBranches } from '../../syntax/declarations/declarations';
import type { FunctionLiteral, Node } from '../../syntax/tree/nodes';
import { iterationsOf, standsForIterations } from '../expressions/iteration';
import type { DType, Meaning, Scope } from '../model';
import { truthOfCondition } from '../scopes/conditions';
import { bodyScope, enclosing, isTemplated, scopeAlong } from '../scopes/scopes';

/** The node at the end of a path, and a scope in which it is compiled. */
export interface Placement {
  readonly path: readonly Node[];
  readonly scope: Scope;
  /** Whether it is compiled if its uses are: `maybe` under an undecided `static if`, or in one of several overloads. */
  readonly truth: Truth;
  /** The uses that led to this instance, outermost first. Empty where none is needed, or the arguments are assumed. */
  readonly uses: readonly Placement[];
}

/** Whether the end of the path is compiled anew for each instance of a template or a lambda around it. */
export function hasInstances(path: readonly Node[]): boolean {
  return templatesAlong(path).length > 0;
}

/** `hasInstances`, or anew for each item of a loop. `scope` is that of the end of the path. */
export function isCompiledRepeatedly(path: readonly Node[], scope: Scope): boolean {
  return hasInstances(path) || standsForIterations(scope);
}

/** The indexes of the templates, and of the lambdas with untyped parameters, that the path runs through. */
export function templatesAlong(path: readonly Node[]): number[] {
  const indexes: number[] = [];
  for (let index = 0; index < path.length - 1; index++) {
    const { kind } = path[index + 1];
    if ((isTemplated(path[index]) || isTemplateLambda(path[index])) && kind !== 'name' && kind !== 'attribute')
      indexes.push(index);
  }
  return indexes;
}

export function isTemplateLambda(node: Node): node is FunctionLiteral {
  return node.kind === 'lambda' && node.parameters.some(({ type }) => !type);
}

/**
 * `start` is an instance of `path[from]`, or the scope of the module. There is one place for each iteration of the loops
 * over sequences on the way, and none in a branch of a `static if` that is off.
 */
export function placesBelow(start: Scope, path: readonly Node[], from: number): Placement[] {
  let places: Placement[] = [{ path, scope: scopeInside(start, path[from + 1]), truth: 'yes', uses: [] }];
  for (let index = from + 1; index < path.length - 1; index++) {
    const enter = (place: Placement): Placement[] => entering(place, path[index], path[index + 1], path.at(index + 2));
    places = (places.length === 1 ? enter(places[0]) : places.flatMap(enter)).slice(0, MAX_PLACES);
  }
  return places;
}

/** The scope of a child of the node that the scope is an instance of. */
export function scopeInside(instance: Scope, child: Node): Scope {
  const { node, parent, role } = instance;
  if (!parent) return instance;
  const general = scopeAlong(parent, [node, child]);
  return general.node !== node ? general : general.role === role ? instance : bodyScope(instance, node);
}

/** The instance of that template or lambda which the scope is, or lies in. */
export function instanceAround(innermost: Scope, template: Node): Scope | undefined {
  return enclosing(innermost, ({ node, bindings }) => node === template && bindings !== undefined);
}

/** Whether the arguments of all templates around are known, so that no instance of an outer one could tell more. */
export function isFullyBound(innermost: Scope, depth = 0): boolean {
  const isOpen = ({ role, bindings }: Scope): boolean =>
    bindings
      ? [...bindings].some(
          ([parameter, meaning]) =>
            !isKnown(meaning, depth) ||
            ('form' in parameter && parameter.form === 'value' && meaning.kind === 'value' && !('constant' in meaning)),
        )
      : role === 'template';
  return depth > MAX_DEPTH || !enclosing(innermost, isOpen);
}

function isKnown(meaning: Meaning, depth: number): boolean {
  if (meaning.kind === 'sequence') return meaning.items.every((item) => isKnown(item, depth));
  if (meaning.kind === 'type' || meaning.kind === 'value') return isKnownType(meaning.type, depth);
  return meaning.kind !== 'unknown' && meaning.kind !== 'invalid';
}

function isKnownType(type: DType, depth: number): boolean {
  if ('element' in type) return isKnownType(type.element, depth);
  return 'scope' in type ? isFullyBound(type.scope, depth + 1) : type.kind !== 'unknown';
}

function entering(place: Placement, node: Node, child: Node, part: Node | undefined): Placement[] {
  const { scope } = place;
  if (node.kind === 'conditional' && child.kind === 'conditionalBranch') {
    const condition = conditionsOfBranches(node, undefined)[node.branches.indexOf(child)];
    // The test of a branch is compiled whichever way it turns out.
    const truth = truthOfCondition(part && part === child.condition ? condition?.outer : condition, scope);
    const isStatic = node.branches.every(({ keyword }) => keyword === 'static if' || keyword === 'else');
    // Another build compiles the other branch of a `version`.
    return truth === 'no' && isStatic ? [] : [{ ...place, truth: both(place.truth, truth === 'no' ? 'maybe' : truth) }];
  }
  const inside = scopeAlong(scope, [node, child]);
  if (inside === scope) return [place];
  const isLoop = node.kind === 'foreach' || node.kind === 'staticForeach';
  return ((isLoop && iterationsOf(node, scope)) || [inside]).map((each) => ({ ...place, scope: each }));
}

/** Of nested loops, further iterations are left out. */
export const MAX_PLACES = 256;
const MAX_DEPTH = 3;
