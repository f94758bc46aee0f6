// What a template's own text tells about its parameters, where no instance is needed.
import type { Expression, Node, TemplateParameter } from '../../syntax/tree/nodes';
import { evaluate } from '../expressions/evaluate';
import { typeOfThis } from '../expressions/literals';
import { UNKNOWN, type Bindings, type Scope } from '../model';
import { instanceScope, isTemplated, scopeAlong } from '../scopes/scopes';
import { meaningOfType } from '../types/types';
import { scopeInside } from './places';

/**
 * The scope of the end of a path from the module, if each template parameter is what a `static if` around, a constraint,
 * its specialization or its default says, and a `this` parameter is the type around. Undefined if they say nothing.
 */
export function assumedScope(module: Scope, path: readonly Node[]): Scope | undefined {
  const conditions = path.flatMap((node, index) => {
    const condition = node.kind === 'conditionalBranch' ? node.condition : 'constraint' in node && node.constraint;
    return condition && condition !== path.at(index + 1) ? conjunctsOf(condition) : [];
  });
  let scope = module;
  let isAssumed = false;
  for (const [index, child] of path.slice(1).entries()) {
    const node = path[index];
    const bindings: Bindings = new Map();
    const soFar = (): Scope => instanceScope(scope, node, 'template', new Map(bindings));
    for (const parameter of isTemplated(node) && 'constraint' in node ? (node.templateParameters ?? []) : []) {
      const said = comparedWith(parameter, conditions) ?? parameter.specialization ?? parameter.defaultValue;
      const own = parameter.form === 'this' ? meaningOfType(typeOfThis(scope)) : UNKNOWN;
      // A value such as `bool isSafe = false` would only switch half of the code off.
      const meaning = said && parameter.form !== 'value' ? evaluate(said, soFar()) : own;
      if (meaning.kind !== 'unknown' && meaning.kind !== 'invalid') bindings.set(parameter, meaning);
    }
    isAssumed ||= bindings.size > 0;
    scope = bindings.size > 0 ? scopeInside(soFar(), child) : scopeAlong(scope, [node, child]);
  }
  return isAssumed ? scope : undefined;
}

/** The `X` of the innermost `is(T == X)`, `is(T : X)` or `is(immutable T == immutable X)`. */
function comparedWith({ name }: TemplateParameter, conditions: readonly Expression[]): Expression | undefined {
  for (const condition of conditions.toReversed()) {
    if (condition.kind !== 'is' || !condition.specialization || condition.specialization.kind === 'keyword') continue;
    const [subject, pattern] = [withoutQualifiers(condition.type), withoutQualifiers(condition.specialization)];
    if (subject.kind === 'identifier' && subject.text === name.text) return pattern;
  }
  return undefined;
}

function withoutQualifiers(type: Expression): Expression {
  return type.kind === 'qualifiedType' ? withoutQualifiers(type.type) : type;
}

/** The operands of a chain of `&&`, last first. */
function conjunctsOf(condition: Expression): Expression[] {
  const conjuncts: Expression[] = [];
  let rest = condition;
  for (; rest.kind === 'binary' && rest.operator === '&&'; rest = rest.left) conjuncts.push(rest.right);
  return [...conjuncts, rest];
}
