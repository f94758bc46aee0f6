// Inference gives a type or an instance its shape without asking whether the compiler accepts it.
import { declarationsOf, type InLoops } from '../../syntax/declarations/declarations';
import type { CompileTimeCall, Expression, Node, TemplateInstance } from '../../syntax/tree/nodes';
import { decide } from '../ctfe/constants';
import { templatesNamedBy } from '../lookup/names';
import type { DType, Scope } from '../model';
import { standardTrait } from '../phobos/standard-traits';
import { truthOfCondition } from '../scopes/conditions';
import { bodyScope, isTemplated, isInStandardLibrary } from '../scopes/scopes';
import { rankTemplates } from '../templates/templates';
import { isBasic, isClass } from '../types/types';
import { evaluate, evaluateArguments } from './evaluate';

/** False if the type or the instance, as it is written, has a part that the compiler may refuse. */
export function isWellFormed(node: Expression, scope: Scope): boolean {
  const inner = (part: Expression): boolean => isWellFormedIn(part, scope);
  const isType = (part: Expression): boolean => {
    const meaning = evaluate(part, scope);
    return (meaning.kind === 'type' || meaning.kind === 'sequence') && inner(part);
  };
  const isVoid = (part: Expression): boolean => part.kind === 'basicType' && part.keyword === 'void';
  switch (node.kind) {
    case 'pointerType':
    case 'qualifiedType':
      return isType(node.type);
    case 'functionType':
      return isType(node.returnType) && node.parameters.every(({ type }) => !type || (isType(type) && !isVoid(type)));
    case 'index': {
      const meaning = evaluate(node, scope);
      if (meaning.kind !== 'type' || evaluate(node.object, scope).kind !== 'type') return inner(node.object);
      return isPossibleArray(meaning.type) && inner(node.object) && node.arguments.every(inner);
    }
    case 'parenthesized':
      return inner(node.inner);
    case 'member':
      return !node.object || inner(node.object);
    case 'instance':
      return node.arguments.every(inner) && mayBeInstantiated(node, scope);
    default:
      return true;
  }
}

function isPossibleArray(type: DType): boolean {
  if (!('element' in type)) return false;
  const { element } = type;
  if (element.kind === 'function' && !(element.node.kind === 'functionType' && element.node.keyword)) return false;
  if (type.kind === 'staticArray') return type.length !== undefined && type.length >= 0 && type.length <= MAX_LENGTH;
  if (type.kind !== 'associativeArray') return true;
  // A struct is a key only if its `opEquals` and `toHash` fit together.
  return (
    !isBasic(element, 'void') && !isBasic(type.key, 'void') && (type.key.kind !== 'aggregate' || isClass(type.key))
  );
}

/**
 * Looks at the constraint and the `static assert`s, and for a template outside the standard library at the variables and
 * aliases too. What that library asks of its own templates is taken to exist.
 */
function mayBeInstantiated(node: TemplateInstance, scope: Scope): boolean {
  const templates = templatesNamedBy(node.template, scope);
  if (templates.kind !== 'overloads') return true;
  const isOfLibrary = templates.symbols.every((symbol) => isInStandardLibrary(symbol.scope));
  if (isOfLibrary && isInStandardLibrary(scope)) return true;
  const values = evaluateArguments(node.arguments, scope);
  if (standardTrait(templates.symbols[0], values)) return true;
  const match = rankTemplates(templates.symbols, values).at(0);
  if (match?.truth !== 'yes') return false;
  const template = match.symbol.node;
  if (template.kind === 'alias') return isWellFormedIn(template.target, match.scope);
  if (template.kind !== 'template' && template.kind !== 'aggregate') return true;
  const members = bodyScope(match.scope, template);
  const known = soundness.get(members);
  if (known !== undefined) return known;
  // An instance may name itself, as the node of a list does.
  soundness.set(members, true);
  let isSound: boolean | undefined;
  try {
    return (isSound = hasSoundMembers(members));
  } finally {
    if (isSound === undefined || scope.resolver.isCutShort) soundness.delete(members);
    else soundness.set(members, isSound);
  }
}

/** It goes with the scope, and so with its resolver. */
const soundness = new WeakMap<Scope, boolean>();

function hasSoundMembers(members: Scope): boolean {
  const { staticAsserts, names } = declarationsOf(members);
  const isOff = ({ condition }: InLoops<Node>): boolean => truthOfCondition(condition, members) === 'no';
  const holds = ({ node: { arguments: values }, loops }: InLoops<CompileTimeCall>): boolean =>
    loops.length === 0 && values.length > 0 && decide(values[0], members) === 'yes';
  const isSound = ({ node: member }: InLoops<Node>): boolean => {
    const written =
      member.kind === 'variable' ? (member.type ?? member.initializer) : member.kind === 'alias' && member.target;
    if (!written || isTemplated(member)) return true;
    return evaluate(written, members).kind !== 'invalid' && isWellFormedIn(written, members);
  };
  return (
    staticAsserts.every((each) => isOff(each) || holds(each)) &&
    (isInStandardLibrary(members) || [...names.values()].flat().every((each) => isOff(each) || isSound(each)))
  );
}

function isWellFormedIn(node: Expression, scope: Scope): boolean {
  return scope.resolver.bounded(false, () => isWellFormed(node, scope));
}

/** Of longer static arrays, the size may be past the compiler's limit. */
const MAX_LENGTH = 2 ** 20;
